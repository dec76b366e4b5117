// The least that links as a package: one with no models.

extern "C" bool Initialise(void* /*simulator*/, void* /*types*/) { return true; }

extern "C" bool Finalise() { return true; }
