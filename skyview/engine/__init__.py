"""Physics: numpy in, numpy out. Kilometres, seconds and radians unless a name says otherwise."""
