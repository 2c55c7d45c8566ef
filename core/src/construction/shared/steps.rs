//! A budget for work that can grow exponentially.

use crate::prelude::*;

/// The steps that one build may take: some seconds, unoptimised.
pub const MAX_STEPS: usize = 100_000_000;

/// The steps that are left.
pub struct Steps(pub usize);

/// Work was given up before its end.
pub struct Stopped;

impl Steps {
    #[inline(always)]
    pub fn spend(&mut self, steps: usize) -> Result<(), Stopped> {
        if steps > self.0 {
            self.0 = 0;
            return Err(Stopped);
        }
        self.0 -= steps;
        Ok(())
    }
}
