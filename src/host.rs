use crate::Device;

/// The fastest device that needs no adapter.
pub(crate) fn host() -> &'static dyn Device {
    #[cfg(feature = "cpu")]
    {
        static CPU: std::sync::LazyLock<crate::cpu::Cpu> = std::sync::LazyLock::new(crate::cpu::Cpu::new);
        &*CPU
    }
    #[cfg(not(feature = "cpu"))]
    &crate::reference::Reference
}
