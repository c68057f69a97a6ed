//! A crate for `changes.rs` to record and to change.

mod inner {
    #[derive(Clone, Debug)]
    pub struct Open {
        pub size: u32,
    }
}
pub use inner::Open;

#[non_exhaustive]
pub struct Growing {
    pub name: &'static str,
    pub open: Open,
}

pub struct Opaque(Vec<u8>);

impl Opaque {
    pub const LIMIT: u32 = 1;

    pub const fn new() -> Self { Self(Vec::new()) }

    pub fn find(&self, needle: &str) -> &[u8] { loop {} }

    pub fn fill<T: Copy>(&mut self, value: T, path: impl AsRef<str>) {}

    pub fn bytes(&self) -> impl ExactSizeIterator<Item = u8> { 0..1 }
}

impl std::str::FromStr for Opaque {
    type Err = u16;

    fn from_str(_: &str) -> std::result::Result<Self, Self::Err> { loop {} }
}

impl From<&Open> for Opaque {
    fn from(_: &Open) -> Self { loop {} }
}

pub enum Closed { One, Two(u8) }

#[non_exhaustive]
pub enum Extensible { First, #[non_exhaustive] Second { code: i8 } }

pub trait Device: Send {
    fn run(&self, times: u64);

    fn name(&self, short: bool) {}
}

pub type Result<T> = std::result::Result<T, Closed>;

pub fn free(count: usize) {}
