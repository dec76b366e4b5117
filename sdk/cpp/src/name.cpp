// The standard gives a package no name, so each build compiles this with its own.
extern "C" const char* const wasmpPackageName = WASMP_PACKAGE;
