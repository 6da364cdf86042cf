//! Lists, vectors, bytevectors and equality.
