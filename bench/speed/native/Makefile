# Multiply-add is not fused, so that every device rounds alike.
NVCC ?= nvcc
GPU_ARCH ?= native
CXXFLAGS ?= -O2 -march=native
SOURCES = main.cu kernel.h kernel.inc outputs.inc sizes.h

on_gpu: $(SOURCES)
	$(NVCC) -std=c++17 -O3 -w -arch=$(GPU_ARCH) --fmad=false main.cu -o $@

on_cpu: $(SOURCES)
	$(CXX) -std=c++17 $(CXXFLAGS) -w -ffp-contract=off -fno-strict-aliasing -x c++ main.cu -o $@
