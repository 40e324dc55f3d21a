/*
 * What the native peers share. A peer reads its tables from files in its working folder, writes its answers to
 * answers.bin, and prints "ready BYTES", the memory of its tables. Then, for each line of standard input, which holds
 * a time in nanoseconds, it works for about that long and prints "slice NANOSECONDS OPERATIONS". It ends with its input.
 * Numbers in files are 32 bits wide, in the machine's byte order.
 */
#include <inttypes.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define INLINE static inline __attribute__((always_inline))
#define RARELY(condition) __builtin_expect(!!(condition), 0)

enum { BURST = 256, BURSTS_PER_STEP = 64 };

INLINE uint16_t load16(const uint8_t *at) { uint16_t v; memcpy(&v, at, 2); return v; }
INLINE uint32_t load32(const uint8_t *at) { uint32_t v; memcpy(&v, at, 4); return v; }
INLINE uint64_t load64(const uint8_t *at) { uint64_t v; memcpy(&v, at, 8); return v; }

static inline void fail(const char *why) {
    fprintf(stderr, "%s\n", why);
    exit(1);
}

static inline uint64_t now_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * UINT64_C(1000000000) + now.tv_nsec;
}

static inline void *zeroed(size_t bytes) {
    void *memory = aligned_alloc(64, (bytes + 63) / 64 * 64);
    if (!memory) fail("out of memory");
    return memset(memory, 0, bytes);
}

static inline void *read_records(const char *name, size_t record_bytes, size_t *count) {
    FILE *file = fopen(name, "rb");
    if (!file || fseek(file, 0, SEEK_END)) fail("an input file is missing");
    *count = ftell(file) / record_bytes;
    rewind(file);
    void *records = zeroed(*count * record_bytes);
    if (fread(records, record_bytes, *count, file) != *count) fail("an input file is cut short");
    fclose(file);
    return records;
}

/* Appends a frame as it was sent, after its port and its length. Returns the new end. */
static inline uint8_t *put_answer(uint8_t *end, uint32_t port, const uint8_t *frame, uint32_t length) {
    memcpy(end, &port, 4);
    memcpy(end + 4, &length, 4);
    memcpy(end + 8, frame, length);
    return end + 8 + length;
}

static inline void write_answers(const void *answers, size_t bytes) {
    FILE *file = fopen("answers.bin", "wb");
    if (!file || fwrite(answers, 1, bytes, file) != bytes || fclose(file)) fail("cannot write the answers");
}

/* Repeats a step, which returns how many operations it did, for at least the given time. */
static inline uint64_t repeat(uint64_t (*step)(void), uint64_t wanted_ns, uint64_t *elapsed_ns) {
    uint64_t operations = 0, start = now_ns();
    do operations += step();
    while ((*elapsed_ns = now_ns() - start) < wanted_ns);
    return operations;
}

static inline void serve(uint64_t (*step)(void), uint64_t table_bytes) {
    printf("ready %" PRIu64 "\n", table_bytes);
    fflush(stdout);
    for (uint64_t wanted_ns, elapsed_ns; scanf("%" SCNu64, &wanted_ns) == 1;) {
        uint64_t operations = repeat(step, wanted_ns, &elapsed_ns);
        printf("slice %" PRIu64 " %" PRIu64 "\n", elapsed_ns, operations);
        fflush(stdout);
    }
}
