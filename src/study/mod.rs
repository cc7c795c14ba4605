//! Studies that take many runs: convergence, sweeps, and the figures of the paper.
