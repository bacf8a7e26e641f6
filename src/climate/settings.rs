//! The climate's settings.

use crate::schema::settings;

settings! {
    /// Temperature, rainfall and vegetation.
    ClimateSettings {
        /// Whether the map has a climate, and vegetation that follows from it.
        enabled: bool = false;
        /// Where the wind comes from, in degrees clockwise from north.
        wind: f64 = 270.0, 0..=360;
        /// The mean rainfall on the land, in millimetres a year.
        rainfall: f64 = 900.0, 10..=5000;
        /// How much rain a rising slope wrings from the wind, and so how dry its lee is.
        rain_shadow: f64 = 1.5, 0..=10;
        /// Over this many cells of level land, the wind loses most of its moisture.
        moisture_reach: f64 = 350.0, 10..=100_000;
        /// The mean temperature at sea level on the map's north edge, in °C.
        north_temperature: f64 = 4.0, -40..=40;
        /// The mean temperature at sea level on the map's south edge, in °C.
        south_temperature: f64 = 26.0, -40..=40;
        /// How far height 1 lies above the sea, in metres. The air cools by 6.5 °C a kilometre.
        peak_altitude: f64 = 5000.0, 0..=12_000;
        /// Dry land that is colder than this, in °C, is steppe and not desert. Tundra begins at −1, so a higher value keeps the two apart.
        desert_temperature: f64 = -1.0, -1..=40;
    }
}
