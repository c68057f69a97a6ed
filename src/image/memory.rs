//! Memory for images.

use crate::{Error, Result};

/// Like `vec![0; count]`, but an error where that would abort.
pub(crate) fn zeroed_bytes(count: u64) -> Result<Vec<u8>> {
    let bytes = usize::try_from(count).ok().and_then(|count| bytemuck::try_zeroed_vec(count).ok());
    #[cfg(all(feature = "cpu", target_os = "linux"))]
    bytes.iter().for_each(|bytes| ask_for_huge_pages(bytes));
    bytes.ok_or(Error::OutOfMemory(count))
}

/// Faulting a large image in 4 KiB at a time takes longer than converting it.
#[cfg(all(feature = "cpu", target_os = "linux"))]
#[expect(unsafe_code)]
fn ask_for_huge_pages(bytes: &[u8]) {
    const HUGE_PAGE: usize = 2 << 20;
    let aligned = bytes.get(bytes.as_ptr().align_offset(HUGE_PAGE)..).unwrap_or_default();
    if aligned.len() >= HUGE_PAGE {
        // SAFETY: the range lies within the allocation, and this advice changes neither its contents nor its
        // protection. A refusal costs only speed.
        unsafe {
            libc::madvise(
                aligned.as_ptr().cast_mut().cast(),
                aligned.len() / HUGE_PAGE * HUGE_PAGE,
                libc::MADV_HUGEPAGE,
            )
        };
    }
}
