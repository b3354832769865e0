// The generated kernel as a function, with the few things that Warp would otherwise give it.
#include <math.h>

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <iterator>
#include <vector>

#include "sizes.h"

using Bytes = std::vector<unsigned char>;

struct Rows {
  unsigned char* data;
  long long shape[2];  // rows, and bytes in each
};

// `shared` has the tables, `own` and `results` a row for each lifetime, and `scratch` one for each
// thread. A thread takes lifetime after lifetime.
#ifdef __CUDACC__
__device__
#endif
static void rows_of_thread(int thread, Rows shared, Rows own, Rows results, Rows scratch) {
#include "kernel.inc"
}

static Bytes read_file(const char* name, long long size_bytes) {
  std::ifstream file(name, std::ios::binary);
  Bytes content(std::istreambuf_iterator<char>(file), {});
  if ((long long)content.size() != size_bytes) {
    std::fprintf(stderr, "%s should be in this folder, with %lld bytes.\n", name, size_bytes);
    std::exit(2);
  }
  return content;
}
