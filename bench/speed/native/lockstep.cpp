// Run each lifetime alone and log the blocks that it enters, then replay the logs as one warp.
// Prints a line for each block: how often the warp issues it, and how often a lane does.
#include <algorithm>
#include <vector>

struct Lane {
  std::vector<unsigned> blocks;
  std::size_t done = 0;
  unsigned next() const { return done < blocks.size() ? blocks[done] : BLOCKS; }
};
static std::vector<Lane> lanes;

// The marked text calls this. Only the start of a lifetime is block 0.
static void enter_block(unsigned block) {
  if (block == 0) lanes.emplace_back();
  lanes.back().blocks.push_back(block);
}

#include "kernel.h"

int main() {
  Bytes shared = read_file("shared.bin", SHARED_BYTES);
  Bytes own = read_file("own.bin", LIFETIMES * OWN_BYTES);
  Bytes results(LIFETIMES * RESULT_BYTES), scratch(WORKING_BYTES);
  rows_of_thread(0, {shared.data(), {1, SHARED_BYTES}}, {own.data(), {LIFETIMES, OWN_BYTES}},
                 {results.data(), {LIFETIMES, RESULT_BYTES}}, {scratch.data(), {1, WORKING_BYTES}});
  if (lanes.size() != LIFETIMES) {
    std::fprintf(stderr, "%zu of %lld lifetimes ran.\n", lanes.size(), LIFETIMES);
    return 1;
  }

  // The lanes at the lowest block go first, and the others wait for them. Blocks are numbered down
  // the text, so this is where the lanes of structured code part and meet.
  std::vector<long long> by_warp(BLOCKS), by_lanes(BLOCKS);
  while (true) {
    unsigned lowest = BLOCKS;
    for (const Lane& lane : lanes) lowest = std::min(lowest, lane.next());
    if (lowest == BLOCKS) break;
    ++by_warp[lowest];
    for (Lane& lane : lanes) {
      if (lane.next() != lowest) continue;
      ++lane.done;
      ++by_lanes[lowest];
    }
  }
  for (unsigned block = 0; block < BLOCKS; ++block)
    std::printf("%lld %lld\n", by_warp[block], by_lanes[block]);
}
