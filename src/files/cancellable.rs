//! Lets work be cancelled while another crate's encoder or decoder is busy with a file.

use crate::cancel::checkpoint;
use std::io::{self, Read, Seek, SeekFrom, Write};

/// A longer write is done in parts, because compressing it may take long.
const MAX_WRITE_BYTES: usize = 1 << 18;

/// A file with a checkpoint before each read and write.
pub(crate) struct Cancellable<F>(pub F);

impl<F: Read> Read for Cancellable<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        checkpoint();
        self.0.read(buffer)
    }
}

impl<F: Seek> Seek for Cancellable<F> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
    }
}

impl<F: Write> Write for Cancellable<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // Encoders write their last bytes as they are dropped, and unwinding a second time would abort.
        if !std::thread::panicking() {
            checkpoint();
        }
        self.0.write(&bytes[..bytes.len().min(MAX_WRITE_BYTES)])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
