// Run the exported lifetimes, time them, and check every result against the CPU's. See README.md.
#include <algorithm>
#include <chrono>
#include <cstdint>

#include "kernel.h"

constexpr double TOLERANCE = 1e-9;  // a device's logarithm may differ in its last digit
constexpr int ROUNDS = 3;
constexpr unsigned char UNWRITTEN = 0xFF;  // so that a result that is never stored cannot pass

struct Launch {
  long long threads;
  double best_seconds;
  Bytes results;
};

template <class Run>
double best_seconds(Run run) {
  double best = INFINITY;
  for (int round = 0; round < ROUNDS; ++round) {
    auto started = std::chrono::steady_clock::now();
    run();
    std::chrono::duration<double> taken = std::chrono::steady_clock::now() - started;
    best = std::min(best, taken.count());
  }
  return best;
}

#ifdef __CUDACC__
constexpr int WARP_LANES = 32;

__global__ void fused(Rows shared, Rows own, Rows results, Rows scratch) {
  int thread = blockIdx.x * blockDim.x + threadIdx.x;
  if (thread < scratch.shape[0]) rows_of_thread(thread, shared, own, results, scratch);
}

void require(cudaError_t status) {
  if (status == cudaSuccess) return;
  std::fprintf(stderr, "CUDA: %s\n", cudaGetErrorString(status));
  std::exit(2);
}

Rows on_device(long long rows, long long row_bytes, const unsigned char* content = nullptr) {
  Rows array{nullptr, {rows, row_bytes}};
  require(cudaMalloc(&array.data, rows * row_bytes));
  require(content ? cudaMemcpy(array.data, content, rows * row_bytes, cudaMemcpyHostToDevice)
                  : cudaMemset(array.data, UNWRITTEN, rows * row_bytes));
  return array;
}

// As many threads as the card holds at once, or one for each lifetime if that is fewer. A block is
// one warp. Lanes wait for each other's branches, so a small launch leaves some of them empty.
Launch launch(Bytes& shared, Bytes& own, long long lifetimes) {
  cudaDeviceProp card;
  cudaFuncAttributes kernel;
  int blocks_per_multiprocessor;
  require(cudaGetDeviceProperties(&card, 0));
  require(cudaFuncGetAttributes(&kernel, fused));
  require(cudaOccupancyMaxActiveBlocksPerMultiprocessor(&blocks_per_multiprocessor, fused,
                                                        WARP_LANES, 0));
  long long warps = card.multiProcessorCount * blocks_per_multiprocessor;
  std::printf("%s holds %lld warps, with %d registers a lane.\n", card.name, warps, kernel.numRegs);

  long long threads = std::min(lifetimes, warps * WARP_LANES);
  int lanes = (threads + warps - 1) / warps, blocks = (threads + lanes - 1) / lanes;
  Rows tables = on_device(1, SHARED_BYTES, shared.data());
  Rows inputs = on_device(lifetimes, OWN_BYTES, own.data());
  Rows outputs = on_device(lifetimes, RESULT_BYTES), scratch = on_device(threads, WORKING_BYTES);
  double seconds = best_seconds([&] {
    fused<<<blocks, lanes>>>(tables, inputs, outputs, scratch);
    require(cudaGetLastError());
    require(cudaDeviceSynchronize());
  });
  Bytes results(lifetimes * RESULT_BYTES);
  require(cudaMemcpy(results.data(), outputs.data, results.size(), cudaMemcpyDeviceToHost));
  return {threads, seconds, results};
}
#else
Launch launch(Bytes& shared, Bytes& own, long long lifetimes) {
  std::printf("Built without CUDA: this is one core of the CPU.\n");
  Bytes results(lifetimes * RESULT_BYTES, UNWRITTEN), scratch(WORKING_BYTES);
  double seconds = best_seconds([&] {
    rows_of_thread(0, {shared.data(), {1, SHARED_BYTES}}, {own.data(), {lifetimes, OWN_BYTES}},
                   {results.data(), {lifetimes, RESULT_BYTES}},
                   {scratch.data(), {1, WORKING_BYTES}});
  });
  return {1, seconds, results};
}
#endif

template <class Number>
bool agree(Number found, Number expected) { return found == expected; }

bool agree(double found, double expected) {
  if (!isfinite(expected)) return found == expected || (isnan(found) && isnan(expected));
  return fabs(found - expected) <= TOLERANCE * std::max(fabs(expected), 1.0);
}

// Names the output if it differs in any lifetime.
template <class Number>
bool check(const char* name, long long start, long long size, const Bytes& results,
           const Bytes& expected) {
  long long lifetimes = results.size() / RESULT_BYTES, wrong = 0;
  for (long long lifetime = 0; lifetime < lifetimes; ++lifetime) {
    auto ours = (const Number*)(results.data() + lifetime * RESULT_BYTES + start);
    auto theirs = (const Number*)(expected.data() + lifetime % LIFETIMES * RESULT_BYTES + start);
    long long place = 0;
    while (place < size && agree(ours[place], theirs[place])) ++place;
    if (place < size && wrong++ == 0)
      std::printf("MISMATCH in %s[%lld] of lifetime %lld: found %.17g, expected %.17g\n", name,
                  place, lifetime, double(ours[place]), double(theirs[place]));
  }
  if (wrong) std::printf("  It differs in %lld of %lld lifetimes.\n", wrong, lifetimes);
  return wrong == 0;
}

int main(int count, char** words) {
  char* rest = nullptr;
  long long lifetimes = count > 1 ? std::strtoll(words[1], &rest, 10) : LIFETIMES;
  if (count > 2 || lifetimes < 1 || (rest && *rest)) {
    std::fprintf(stderr, "usage: %s [LIFETIMES]\n", words[0]);
    return 2;
  }
  Bytes shared = read_file("shared.bin", SHARED_BYTES);
  Bytes exported = read_file("own.bin", LIFETIMES * OWN_BYTES);
  Bytes expected = read_file("expected.bin", LIFETIMES * RESULT_BYTES);
  Bytes own(lifetimes * OWN_BYTES);
  for (size_t byte = 0; byte < own.size(); ++byte) own[byte] = exported[byte % exported.size()];

  Launch done = launch(shared, own, lifetimes);
  bool all_agree = true;
#define OUTPUT(name, Number, start, size) \
  all_agree &= check<Number>(name, start, size, done.results, expected);
#include "outputs.inc"
  if (!all_agree) return 1;
  std::printf("All %lld lifetimes agree with the CPU's results.\n", lifetimes);
  std::printf("Threads: %lld. Best of %d launches: %.4f s, or %.0f lifetimes a second.\n",
              done.threads, ROUNDS, done.best_seconds, lifetimes / done.best_seconds);
}
