"""A view projects on the CPU, in double precision, into a `Scene` of pixels; OpenGL or QPainter then draws it."""
