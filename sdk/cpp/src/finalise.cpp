// Packages define `Finalise` with a simulator or with no parameter. A native caller need not know
// which, but a WebAssembly one must. So this is compiled both ways, and the link finds out.
#ifdef WASMP_PLAIN_FINALISE
extern "C" bool Finalise();
extern "C" bool wasmpFinalise(void* /*simulator*/) { return Finalise(); }
#else
extern "C" bool Finalise(void* simulator);
extern "C" bool wasmpFinalise(void* simulator) { return Finalise(simulator); }
#endif
