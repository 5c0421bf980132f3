//! Lets a kernel use instructions that the baseline target lacks.

/// Runs `kernel`, compiled for AVX2 and POPCNT where the processor has them. Only code that is inlined into it gains,
/// so mark the closure and what it calls `#[inline(always)]`.
#[inline(always)]
pub fn accelerated<T>(kernel: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx2,bmi2,popcnt")]
        fn with_features<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2") && is_x86_feature_detected!("popcnt") {
            // SAFETY: the processor has just been seen to have these features.
            return unsafe { with_features(kernel) };
        }
    }
    kernel()
}
