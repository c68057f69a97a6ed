//! What measuring finds, as a plain object.

use texelkit::{Bins, ChannelStatistics, Statistics};
use values::{list, object};
use wasm_bindgen::prelude::*;

pub fn to_js(statistics: Statistics) -> JsValue {
    let count = |count: u64| JsValue::from(count as f64);
    let channel = |channel: ChannelStatistics| {
        object([
            ("min", channel.min.into()),
            ("max", channel.max.into()),
            ("mean", channel.mean.into()),
            ("nans", count(channel.nans)),
            ("infinities", count(channel.infinities)),
            ("histogram", list(channel.histogram.map(count))),
        ])
    };
    let first_stop = if let Bins::Stops { first } = statistics.bins { Some(first) } else { None };
    let channels = list(statistics.channels.map(|found| found.map(channel)));
    object([("texels", count(statistics.texels)), ("firstStop", first_stop.into()), ("channels", channels)])
}
