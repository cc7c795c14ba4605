use super::*;
pub struct Driver;
impl Driver { pub fn new(_: &Solution, _: usize) -> Result<Self> { Ok(Self) } }
impl Stepper for Driver { fn next_slab(&mut self, _: &AtomicBool) -> Result<Slab, Stop> { Err(Stop::Cancelled) } }
