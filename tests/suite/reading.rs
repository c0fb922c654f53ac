//! UPPAAL models that are easy to misread, or to refuse although they are valid.
