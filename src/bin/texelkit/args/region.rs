//! The flags that choose a part of an image.

use anyhow::Result;
use texelkit::Region;

use super::numbers;

#[derive(clap::Args)]
pub struct RegionFlags {
    /// Only this rectangle; an edit without --mip takes the same area of every mip.
    #[arg(long, value_name = "X,Y,W,H", value_parser = rect)]
    region: Option<[u32; 4]>,
    /// Only this mip.
    #[arg(long)]
    mip: Option<u32>,
    /// Only this array layer, cube face or volume slice.
    #[arg(long, visible_alias = "slice")]
    layer: Option<u32>,
}

impl RegionFlags {
    pub fn region(&self) -> Region {
        let region = self.region.map_or(Region::ALL, |[x, y, width, height]| Region::ALL.rect(x, y, width, height));
        let region = self.mip.into_iter().fold(region, Region::mip);
        self.layer.into_iter().fold(region, |region, layer| region.layers(layer..layer.saturating_add(1)))
    }
}

fn rect(text: &str) -> Result<[u32; 4], &'static str> {
    let rect: Option<[u32; 4]> = numbers(text, &[',']).try_into().ok();
    rect.filter(|rect| !rect[2..].contains(&0)).ok_or("write X,Y,WIDTH,HEIGHT, with a width and height above 0")
}
