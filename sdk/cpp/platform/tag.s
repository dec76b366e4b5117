# The WebAssembly tag that C++ exceptions are thrown with, which LLVM leaves to the platform.
	.globl __cpp_exception
	.tagtype __cpp_exception i32
__cpp_exception:
