//! What the page around the program does for it. The other side is tools/web/page/bridge.js.

use bevy::prelude::Message;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// A file that was picked or dropped, or kept over a reload.
    pub(super) type OpenedFile;
    #[wasm_bindgen(method, getter)]
    pub(super) fn name(this: &OpenedFile) -> String;
    #[wasm_bindgen(method, getter)]
    pub(super) fn bytes(this: &OpenedFile) -> Vec<u8>;
}

#[wasm_bindgen(js_namespace = terraswarmPage)]
extern "C" {
    /// Shows the browser's picker. Its files come through [`take_files`].
    #[wasm_bindgen(js_name = pickFiles)]
    pub(super) fn pick_files();
    /// The files that have arrived since the last call.
    #[wasm_bindgen(js_name = takeFiles)]
    pub(super) fn take_files() -> Vec<OpenedFile>;
    pub(super) fn download(name: &str, bytes: &[u8]);

    /// The address's fragment, without the `#`.
    pub(super) fn fragment() -> String;
    /// Whether the user has gone to another fragment since the last call.
    #[wasm_bindgen(js_name = takeNavigation)]
    pub(super) fn take_navigation() -> bool;
    #[wasm_bindgen(js_name = clearFragment)]
    pub(super) fn clear_fragment();
    /// Puts the fragment in the address, and the address on the clipboard. Says whether there is a clipboard.
    #[wasm_bindgen(js_name = shareLink)]
    pub(super) fn share_link(fragment: &str) -> bool;

    /// What [`keep_work`] was last given, before the page was loaded.
    #[wasm_bindgen(js_name = keptWork)]
    pub(super) fn kept_work() -> Option<String>;
    /// Stores `work` with the opened files that it needs, and their sidecars.
    #[wasm_bindgen(js_name = keepWork)]
    pub(super) fn keep_work(work: &str, file_names: Vec<String>);
    /// Says that the kept work gave a map, and so is safe to go back to after a crash.
    #[wasm_bindgen(js_name = confirmWork)]
    pub(super) fn confirm_work();

    /// The page's width in CSS pixels. The window learns it only after a few frames.
    pub(super) fn width() -> f32;
    /// Something that went wrong on the page's side, in words for the user.
    #[wasm_bindgen(js_name = takeProblem)]
    pub(super) fn take_problem() -> Option<String>;
    /// `wake` is called whenever there is something new to take.
    #[wasm_bindgen(js_name = onNews)]
    pub(super) fn on_news(wake: JsValue);
    /// Tells screen readers what is going on. The first call takes the loading screen away.
    #[wasm_bindgen(js_name = showStatus)]
    pub(super) fn show_status(text: &str, is_busy: bool);
    #[wasm_bindgen(js_name = showPanic)]
    pub(super) fn show_panic(message: &str);
}

/// The address has changed to a link with this fragment.
#[derive(Message)]
pub(super) struct LinkFollowed(pub String);
