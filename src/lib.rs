pub mod function;
pub mod game;
pub mod number;
pub mod solve;
pub mod strategy;
pub mod syntax;
pub use number::{NumberError, Rational};
