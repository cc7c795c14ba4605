//! Plain shapes, axes, colours and charts. They know no solution.

pub mod axes;
pub mod bar;
pub mod chart;
pub mod colour;
pub mod diagram;
pub mod scene;
