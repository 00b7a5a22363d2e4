//! Vector instructions, chosen at run time. No other module names the SIMD library.
//!
//! Write a [`Kernel`] over [`Vector`], mark everything that it calls `#[inline(always)]`, so that
//! it is compiled for each CPU level, and start it with [`dispatch`].

#[cfg(target_arch = "x86_64")]
mod avx512;
pub(crate) mod elementary;
pub(crate) mod instructions;
mod memory;
#[cfg(target_arch = "x86_64")]
pub(crate) mod tabled;
mod vector;

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use instructions::Library;
pub use instructions::Simd;
pub use memory::prefetch;
pub(crate) use memory::{any_nan, copy_finding_nan};
pub use vector::{Mask, Vector};

/// The most lanes that one register holds, at any level.
pub const WIDEST: usize = 8;

/// An instruction set. `Portable` is what every CPU of the architecture has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Portable = 1,
    Avx2,
    Avx512,
}

static CHOSEN: AtomicU8 = AtomicU8::new(0);

impl Level {
    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }

    /// The levels that this CPU runs, slowest first.
    pub fn available() -> Vec<Self> {
        let levels = [
            Some(Self::Portable),
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::new().as_avx2().map(|_| Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            avx512::Avx512::detect().map(|_| Self::Avx512),
        ];
        levels.into_iter().flatten().collect()
    }

    /// The level in use: the one that `CRACKLIFE_SIMD` names, if this CPU has it, or the fastest.
    #[inline]
    pub fn current() -> Self {
        match CHOSEN.load(Relaxed) {
            1 => Self::Portable,
            2 => Self::Avx2,
            3 => Self::Avx512,
            _ => Self::choose(),
        }
    }

    #[cold]
    fn choose() -> Self {
        let levels = Self::available();
        let wanted = std::env::var("CRACKLIFE_SIMD").unwrap_or_default();
        let named = levels.iter().find(|level| level.name() == wanted);
        let level = *named.or(levels.last()).unwrap_or(&Self::Portable);
        CHOSEN.store(level as u8, Relaxed);
        level
    }
}

/// Work that is compiled once for each level.
pub trait Kernel {
    type Output;
    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// Run a kernel at the current level.
#[inline]
pub fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    dispatch_at(Level::current(), kernel)
}

/// Run a kernel at one level, or portably if this CPU lacks it.
#[inline]
pub fn dispatch_at<K: Kernel>(level: Level, kernel: K) -> K::Output {
    #[inline(always)]
    fn enter<S: fearless_simd::Simd, K: Kernel>(simd: S, kernel: K) -> K::Output {
        simd.vectorize(
            #[inline(always)]
            || kernel.run(Library(simd)),
        )
    }
    #[cfg(target_arch = "x86_64")]
    {
        if level == Level::Avx512
            && let Some(simd) = avx512::Avx512::detect()
        {
            return simd.run(kernel);
        }
        let cpu = fearless_simd::Level::new();
        if level == Level::Avx2
            && let Some(simd) = cpu.as_avx2()
        {
            return enter(simd, kernel);
        }
        enter(cpu.as_sse2().expect("every x86-64 CPU has SSE2"), kernel)
    }
    #[cfg(not(target_arch = "x86_64"))]
    {
        let _ = level;
        fearless_simd::dispatch!(fearless_simd::Level::new(), simd => enter(simd, kernel))
    }
}
