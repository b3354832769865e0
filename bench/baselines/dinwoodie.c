// Dinwoodie's case under planned dispatch, written by hand for this one farm: how fast can it go?
//
// usage: dinwoodie WEATHER LIFETIMES replay|resample
// WEATHER has a `HalfHour` for each half hour of whole years, with each day starting at 07:00.
//
// Like mcmcs, it keeps downtime by month, kind of job and cause, and lost energy. It differs so:
// - It keeps no costs and no statistics, and its months are equal twelfths of the year.
// - A failure gets no work until the next day. In mcmcs, a vessel at the farm can take it at once.
// - A chartered vessel serves one team at a time, with no transfers and no shortest stint.
// - A service books no downtime on a turbine that was stopped as the day began. If the turbine
//   fails during the day, hours that the two share are booked twice.
// - A service that is unfinished at the year's end starts afresh. In mcmcs it goes on, and the new
//   one is skipped.
// - Its random numbers are one stream, so a lifetime depends on those before it.
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

// A slot is half an hour. `Slots` has a bit for each of a day's.
typedef uint64_t Slots;
enum { DAY_SLOTS = 48, SHIFT_SLOTS = 24, YEAR_DAYS = 365, NEVER = 1 << 30 };
enum { TURBINES = 80, YEARS = 10, MONTHS = 12 * YEARS, TECHNICIANS = 20, CHARTER_DAYS = 28 };
enum { BOATS = 3, BOAT_TEAMS = 4 * BOATS };
enum { OUT_SLOTS = 3, RETURN_TRIP_SLOTS = 5, SHORTEST_STINT_SLOTS = 2 };

enum Kind { RESET, MINOR, MEDIUM, MAJOR, REPLACEMENT, SERVICE, KINDS, FAILURE_KINDS = SERVICE };
enum Craft { BOAT, FIELD_SUPPORT, HEAVY_LIFT, CRAFTS };
enum Cause { WORK, MOBILISATION, OFF_SHIFT, WEATHER, TRAVEL, NO_CREW, CAUSES };

static const double rate_per_year[FAILURE_KINDS] = {7.5, 3, .275, .04, .08};
static const int work_slots[KINDS] = {6, 15, 44, 52, 104, 120};
static const int team_size[KINDS] = {2, 2, 3, 4, 5, 3};
static const int craft_of[KINDS] = {BOAT, BOAT, BOAT, FIELD_SUPPORT, HEAVY_LIFT, BOAT};
static const int mobilisation_days[CRAFTS] = {0, 21, 60};

typedef struct { double wind_m_per_s, wave_m, mwh; } HalfHour;
typedef struct {
  uint8_t trip_start, trip_slots;  // the boats' longest calm run
  Slots window[CRAFTS];            // of the chartered vessels
} Access;
typedef struct { uint8_t kind, turbine; int16_t slots_left; } Job;

typedef struct {
  Job open[TURBINES];  // oldest first
  int open_count;
  int running_from_slot[TURBINES];
  int service_slots_left[TURBINES], first_unserviced;
  int hired_from_day[CRAFTS], hired_until_day[CRAFTS], is_wanted[CRAFTS];
  Slots vessel_free[CRAFTS];  // today
  double next_failure_slot, mean_gap_slots, cumulative_rate[FAILURE_KINDS];
} Farm;

typedef struct {
  int number, month;
  const Access *access;
  const double *cumulative_mwh;  // from this day's first slot
  Slots trip;
  int boat_teams, free_technicians;
} Day;

static Access *access_by_day;
static double *cumulative_mwh;
static int weather_years;
static bool replays_weather;
static uint64_t random_state;

static int down_slots[MONTHS][KINDS][CAUSES];  // of the lifetime that ran last
static double lost_mwh[MONTHS][KINDS];
static long failures, services, charters;      // of all lifetimes

// SplitMix64.
static inline uint64_t random_bits(void) {
  uint64_t z = random_state += 0x9E3779B97F4A7C15;
  z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
  z = (z ^ z >> 27) * 0x94D049BB133111EB;
  return z ^ z >> 31;
}

static inline double exponential(void) { return -log(((random_bits() >> 11) + .5) * 0x1p-53); }
static inline Slots before(int slot) { return (1ull << slot) - 1; }
static inline int count(Slots slots) { return __builtin_popcountll(slots); }
static inline int min(int a, int b) { return a < b ? a : b; }

// The n-th team of a boat loses n quarters of an hour each way.
static inline int next_turn(const Day *day) { return day->boat_teams / BOATS + 1; }
static inline int stint_start(const Day *day) {
  return day->access->trip_start + OUT_SLOTS + next_turn(day) / 2;
}
static inline int stint_slots(const Day *day) {
  return day->access->trip_slots - RETURN_TRIP_SLOTS - next_turn(day);
}

static inline void book_energy(const Day *day, int kind, int from_slot, int until_slot) {
  lost_mwh[day->month][kind] += day->cumulative_mwh[until_slot] - day->cumulative_mwh[from_slot];
}

// Each of these two gives the slots worked, and sets `end_slot` if the job is finished.
static inline Slots work_from_boat(Day *day, Job *job, int *end_slot) {
  int stint = stint_slots(day), start = stint_start(day);
  if (day->boat_teams >= BOAT_TEAMS || day->free_technicians < team_size[job->kind]) return 0;
  if (stint < SHORTEST_STINT_SLOTS && stint < job->slots_left) return 0;
  int done = min(stint, job->slots_left);
  ++day->boat_teams;
  day->free_technicians -= team_size[job->kind];
  job->slots_left -= done;
  if (!job->slots_left) *end_slot = start + done;
  return before(done) << start;
}

static inline Slots work_from_vessel(Farm *farm, Day *day, Job *job, int *end_slot) {
  if (day->free_technicians < team_size[job->kind]) return 0;
  Slots worked = 0, *unused = &farm->vessel_free[craft_of[job->kind]];
  for (; *unused && job->slots_left; --job->slots_left) {
    worked |= *unused & -*unused;
    *unused &= *unused - 1;
  }
  if (worked) day->free_technicians -= team_size[job->kind];
  if (!job->slots_left) *end_slot = 64 - __builtin_clzll(worked);
  return worked;
}

static inline void repair(Farm *farm, Day *day) {
  int kept = 0;
  for (int place = 0; place < farm->open_count; ++place) {
    Job job = farm->open[place];
    int craft = craft_of[job.kind], *by_cause = down_slots[day->month][job.kind];
    int end_slot = DAY_SLOTS;
    Slots worked, at_sea = 0, calm = day->trip;
    if (craft == BOAT) {
      worked = work_from_boat(day, &job, &end_slot);
      if (worked) at_sea = day->trip;
    } else if (day->number >= farm->hired_from_day[craft] &&
               day->number < farm->hired_until_day[craft]) {
      calm = day->access->window[craft];
      worked = work_from_vessel(farm, day, &job, &end_slot);
    } else {
      farm->is_wanted[craft] = true;
      by_cause[MOBILISATION] += DAY_SLOTS;
      book_energy(day, job.kind, 0, DAY_SLOTS);
      farm->open[kept++] = job;
      continue;
    }
    Slots idle = before(end_slot) & ~worked;
    Slots shift = before(craft == HEAVY_LIFT ? DAY_SLOTS : SHIFT_SLOTS);
    by_cause[WORK] += count(worked);
    by_cause[OFF_SHIFT] += count(idle & ~shift);
    by_cause[WEATHER] += count(idle & shift & ~calm);
    by_cause[TRAVEL] += count(idle & shift & calm & at_sea);
    by_cause[NO_CREW] += count(idle & shift & calm & ~at_sea);
    book_energy(day, job.kind, 0, end_slot);
    if (job.slots_left) farm->open[kept++] = job;
    else farm->running_from_slot[job.turbine] = day->number * DAY_SLOTS + end_slot;
  }
  farm->open_count = kept;
}

static inline void service(Farm *farm, Day *day) {
  int *slots_left = farm->service_slots_left;
  for (int turbine = farm->first_unserviced; turbine < TURBINES; ++turbine) {
    if (day->boat_teams >= BOAT_TEAMS || day->free_technicians < team_size[SERVICE]) break;
    if (!slots_left[turbine]) continue;
    if (stint_slots(day) < SHORTEST_STINT_SLOTS) break;
    int start = stint_start(day), done = min(stint_slots(day), slots_left[turbine]);
    ++day->boat_teams;
    day->free_technicians -= team_size[SERVICE];
    slots_left[turbine] -= done;
    services += !slots_left[turbine];
    if (farm->running_from_slot[turbine] <= day->number * DAY_SLOTS) {
      down_slots[day->month][SERVICE][WORK] += done;
      book_energy(day, SERVICE, start, start + done);
    }
  }
  while (farm->first_unserviced < TURBINES && !slots_left[farm->first_unserviced])
    ++farm->first_unserviced;
}

// One Poisson stream for the farm. A failure that lands on a stopped turbine is dropped.
static inline void fail(Farm *farm, Day *day) {
  for (; farm->next_failure_slot < (day->number + 1) * DAY_SLOTS;
       farm->next_failure_slot += farm->mean_gap_slots * exponential()) {
    uint64_t bits = random_bits();
    int turbine = (uint32_t)bits * (uint64_t)TURBINES >> 32, slot = farm->next_failure_slot;
    if (farm->running_from_slot[turbine] > slot) continue;
    double drawn_rate = (bits >> 32) * 0x1p-32 * farm->cumulative_rate[FAILURE_KINDS - 1];
    int kind = 0;
    for (int each = 0; each < FAILURE_KINDS - 1; ++each)
      kind += drawn_rate > farm->cumulative_rate[each];
    ++failures;
    farm->running_from_slot[turbine] = NEVER;
    farm->open[farm->open_count++] = (Job){kind, turbine, work_slots[kind]};
    farm->is_wanted[craft_of[kind]] = true;

    slot -= day->number * DAY_SLOTS;
    Slots idle = before(DAY_SLOTS) & ~before(slot);
    int *by_cause = down_slots[day->month][kind];
    by_cause[OFF_SHIFT] += count(idle >> SHIFT_SLOTS);
    by_cause[WEATHER] += count(idle & before(SHIFT_SLOTS) & ~day->trip);
    by_cause[NO_CREW] += count(idle & day->trip);
    book_energy(day, kind, slot, DAY_SLOTS);
  }
}

static inline void hire(Farm *farm, const Day *day) {
  for (int craft = FIELD_SUPPORT; craft < CRAFTS; ++craft) {
    if (!farm->is_wanted[craft] || day->number + 1 < farm->hired_until_day[craft]) continue;
    farm->hired_from_day[craft] = day->number + 1 + mobilisation_days[craft];
    farm->hired_until_day[craft] = farm->hired_from_day[craft] + CHARTER_DAYS;
    ++charters;
  }
}

static void simulate_lifetime(void) {
  Farm farm = {0};
  double total_rate = 0;
  for (int kind = 0; kind < FAILURE_KINDS; ++kind)
    farm.cumulative_rate[kind] = total_rate += rate_per_year[kind];
  farm.mean_gap_slots = YEAR_DAYS * DAY_SLOTS / (total_rate * TURBINES);
  farm.next_failure_slot = farm.mean_gap_slots * exponential();
  memset(down_slots, 0, sizeof down_slots);
  memset(lost_mwh, 0, sizeof lost_mwh);

  for (int year = 0; year < YEARS; ++year) {
    int weather_year = (replays_weather ? (uint64_t)year : random_bits()) % weather_years;
    farm.first_unserviced = 0;
    for (int turbine = 0; turbine < TURBINES; ++turbine)
      farm.service_slots_left[turbine] = work_slots[SERVICE];
    for (int of_year = 0; of_year < YEAR_DAYS; ++of_year) {
      long weather_day = weather_year * YEAR_DAYS + of_year;
      const Access *access = access_by_day + weather_day;
      Day day = {
          .number = year * YEAR_DAYS + of_year,
          .month = year * 12 + of_year * 12 / YEAR_DAYS,
          .access = access,
          .cumulative_mwh = cumulative_mwh + weather_day * DAY_SLOTS,
          .trip = before(access->trip_slots) << access->trip_start,
          .free_technicians = TECHNICIANS,
      };
      memcpy(farm.vessel_free, access->window, sizeof farm.vessel_free);
      memset(farm.is_wanted, 0, sizeof farm.is_wanted);
      repair(&farm, &day);
      service(&farm, &day);
      fail(&farm, &day);
      hire(&farm, &day);
    }
  }
}

static Access access_of(const HalfHour *day) {
  Access access = {0};
  for (int slot = 0, calm_run = 0; slot < DAY_SLOTS; ++slot) {
    bool can_sail = slot < SHIFT_SLOTS && day[slot].wave_m <= 1.5;
    bool can_lift = day[slot].wave_m <= 2 && day[slot].wind_m_per_s <= 10;
    calm_run = can_sail ? calm_run + 1 : 0;
    if (calm_run > access.trip_slots) {
      access.trip_slots = calm_run;
      access.trip_start = slot + 1 - calm_run;
    }
    access.window[FIELD_SUPPORT] |= (Slots)can_sail << slot;
    access.window[HEAVY_LIFT] |= (Slots)can_lift << slot;
  }
  return access;
}

static bool read_weather(const char *path) {
  FILE *file = fopen(path, "rb");
  if (!file) return false;
  fseek(file, 0, SEEK_END);
  weather_years = ftell(file) / sizeof(HalfHour) / DAY_SLOTS / YEAR_DAYS;
  rewind(file);
  long days = weather_years * YEAR_DAYS, day = 0;
  access_by_day = calloc(days, sizeof(Access));
  cumulative_mwh = calloc(days * DAY_SLOTS + 1, sizeof(double));
  for (HalfHour slots[DAY_SLOTS]; day < days && fread(slots, sizeof slots, 1, file); ++day) {
    access_by_day[day] = access_of(slots);
    double *mwh = cumulative_mwh + day * DAY_SLOTS;
    for (int slot = 0; slot < DAY_SLOTS; ++slot) mwh[slot + 1] = mwh[slot] + slots[slot].mwh;
  }
  fclose(file);
  return days > 0 && day == days;
}

static double now_seconds(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int word_count, char **words) {
  int lifetimes = word_count == 4 ? atoi(words[2]) : 0;
  if (lifetimes < 1 || !read_weather(words[1])) {
    fprintf(stderr, "usage: %s WEATHER LIFETIMES replay|resample\n", words[0]);
    return 2;
  }
  replays_weather = !strcmp(words[3], "replay");
  long all_down_slots = 0;
  double all_lost_mwh = 0, started = now_seconds();
  for (int lifetime = 0; lifetime < lifetimes; ++lifetime) {
    simulate_lifetime();
    for (int month = 0; month < MONTHS; ++month)
      for (int kind = 0; kind < KINDS; ++kind) {
        all_lost_mwh += lost_mwh[month][kind];
        for (int cause = 0; cause < CAUSES; ++cause)
          all_down_slots += down_slots[month][kind][cause];
      }
  }
  double seconds = now_seconds() - started, turbine_years = (double)lifetimes * TURBINES * YEARS;
  printf("{\"seconds_per_lifetime\": %.9g, \"availability_time\": %.9g, "
         "\"failures_per_turbine_year\": %.9g, \"lost_mwh_per_turbine_year\": %.9g, "
         "\"services_per_turbine_year\": %.9g, \"charters_per_year\": %.9g}\n",
         seconds / lifetimes, 1 - all_down_slots / turbine_years / YEAR_DAYS / DAY_SLOTS,
         failures / turbine_years, all_lost_mwh / turbine_years, services / turbine_years,
         charters * TURBINES / turbine_years);
}
