use crate::{
    Edit, Format, Image, Mips, Region, Result, Statistics,
    video::{Frame, Video},
};

/// Something that edits and converts images in memory: the [reference](crate::reference::Reference), the CPU path or a
/// GPU.
///
/// ```
/// use texelkit::{Device, Edit, Format, Image, Op, Shape, reference::Reference};
/// fn darken(device: &dyn Device, image: &mut Image) -> texelkit::Result<()> {
///     device.edit(image, &Edit::new([Op::Exposure(-1.0)]))
/// }
/// let mut image = Image::new(Format::R8_UNORM, Shape::d2(1, 1), vec![200])?;
/// darken(&Reference, &mut image)?;
/// assert_eq!(image.data(), [100]);
/// # Ok::<(), texelkit::Error>(())
/// ```
pub trait Device: std::fmt::Debug + Send + Sync {
    /// What it is, in a few words.
    fn describe(&self) -> String;

    /// Edits an image in place.
    fn edit(&self, image: &mut Image, edit: &Edit) -> Result<()>;

    /// Converts an image to another format, with the edit's operations in between.
    fn convert(&self, image: &Image, format: Format, edit: &Edit) -> Result<Image>;

    /// The same for the image's top mip, with a full chain below it. Each mip is averaged from the one above in floats, after
    /// the operations, and quantised once. A GPU averages in f32, and the others in doubles.
    fn convert_with_mips(&self, image: &Image, format: Format, edit: &Edit, mips: &Mips) -> Result<Image>;

    /// Converts a video frame to an image. Its codes are kept: no curve is applied, whatever the format.
    fn decode_video(&self, frame: &Frame<'_>, format: Format) -> Result<Image>;

    /// The way back, from the top mip of a flat image of the frame's size. The planes follow one another without padding.
    fn encode_video(&self, image: &Image, video: Video) -> Result<Vec<u8>>;

    /// Measures a region's first mip.
    fn measure(&self, image: &Image, region: &Region) -> Result<Statistics>;
}
