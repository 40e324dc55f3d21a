/*
 * The least that a label swap or a push can cost: no groups to repair, no updates, no VLANs, no MTU, no ICMP.
 * Compiled with -DPUSH=0 or -DPUSH=1. It times each way of prefetching on this machine and races with the fastest.
 */
#include "peer.h"

/* A stride of three cache lines spreads the frames over every cache set; the headroom keeps the headers in one line. */
enum { FRAME = 64, STRIDE = 192, HEADROOM = 16, TYPE = 12, PAYLOAD = 14, RESET_BYTES = PUSH ? 32 : 8 };
enum { LEGS = 4, BUCKETS = 256, LONGER = 0x8000, CHECKED_FRAMES = 65536, AHEAD = 48 };
enum prefetch { NONE, ROLLING, STAGED, WAYS };

typedef uint64_t counter __attribute__((vector_size(16), aligned(8))); /* packets, bytes */
struct descriptor { uint32_t offset; uint16_t length, port; };
struct hop { uint8_t header[14]; uint16_t port; };
struct entry { counter traffic; uint32_t label, hop; }; /* The label is shifted into place; 0 means no entry. */
struct group { uint8_t leg_of_bucket[BUCKETS]; struct entry legs[LEGS]; };

static uint8_t frames[BURST * STRIDE] __attribute__((aligned(64)));
static struct descriptor received[BURST];
struct descriptor sent[BURST];
static struct hop *hops;
static struct entry *ilm;
static struct group *groups;
static uint16_t *tbl24, *tbl8;
static uint8_t *resets;
static size_t label_space, group_count, flow_count, next_flow;
static uint64_t offered;

INLINE uint32_t label_word(const uint8_t *frame) { return __builtin_bswap32(load32(frame + PAYLOAD)); }
INLINE uint32_t destination(const uint8_t *frame) { return __builtin_bswap32(load32(frame + PAYLOAD + 16)); }

/* Writes the Ethernet header and one label, and counts the frame. */
INLINE void send(int i, struct descriptor frame, struct entry *entry, const struct hop *all_hops, uint32_t low_bits) {
    const struct hop *hop = all_hops + entry->hop;
    uint32_t word = __builtin_bswap32(entry->label | low_bits);
    frame.port = hop->port;
    entry->traffic += (counter){1, frame.length};
    memcpy(frames + frame.offset, hop, sizeof *hop);
    memcpy(frames + frame.offset + PAYLOAD, &word, 4);
    sent[i] = frame;
}

INLINE void swap(int i, struct entry *table, size_t size, const struct hop *all_hops) {
    const uint8_t *frame = frames + received[i].offset;
    uint32_t word = label_word(frame), label = word >> 12;
    if (RARELY(load16(frame + TYPE) != __builtin_bswap16(0x8847) || (word & 0xff) <= 1 || label >= size)) return;
    if (RARELY(!table[label].label)) return;
    send(i, received[i], table + label, all_hops, (word & 0xfff) - 1);
}

INLINE void push(int i, const uint16_t *first, struct group *all_groups, const struct hop *all_hops) {
    struct descriptor frame = received[i];
    uint8_t *start = frames + frame.offset, *ip = start + PAYLOAD, ttl = ip[8];
    if (RARELY(load16(start + TYPE) != __builtin_bswap16(0x0800) || ip[0] != 0x45 || ttl <= 1)) return;
    uint32_t address = destination(start), route = first[address >> 8];
    if (RARELY(route & LONGER)) route = tbl8[(route ^ LONGER) << 8 | (address & 0xff)];
    if (RARELY(!route)) return;
    uint64_t hash = load64(ip + 12) * UINT64_C(0x9e3779b97f4a7c15);
    hash = (hash ^ hash >> 32 ^ load32(ip + 20) ^ (uint64_t) ip[9] << 32) * UINT64_C(0xd6e8feb86659fd93);
    struct group *group = all_groups + route - 1;
    uint32_t sum = __builtin_bswap16(load16(ip + 10)) + 0x100; /* RFC 1624 */
    uint16_t checksum = __builtin_bswap16(sum + (sum >= 0xffff));
    memcpy(ip + 10, &checksum, 2);
    ip[8] = --ttl;
    frame.offset -= 4;
    frame.length += 4;
    send(i, frame, group->legs + group->leg_of_bucket[hash >> 56], all_hops, 0x100 | ttl);
}

INLINE void prefetch(int i, const struct entry *table, const uint16_t *first) {
    const uint8_t *frame = frames + received[i].offset;
    if (PUSH) {
        __builtin_prefetch(first + (destination(frame) >> 8));
    } else {
        const struct entry *entry = table + (label_word(frame) >> 12);
        __builtin_prefetch(entry, 1);
        __builtin_prefetch(&entry->hop, 1); /* An entry may straddle two lines. */
    }
}

INLINE void forward(enum prefetch way) {
    /* Locals, since a store to a frame could otherwise alias the globals and force them to be read again. */
    struct entry *table = ilm;
    struct group *all_groups = groups;
    const struct hop *all_hops = hops;
    const uint16_t *first = tbl24;
    const uint8_t *reset = resets + next_flow * RESET_BYTES;
    size_t size = label_space;
    next_flow = (next_flow + BURST) % flow_count;
    offered += BURST;
    for (int i = 0; i < BURST; i++) memcpy(frames + i * STRIDE + HEADROOM + TYPE, reset + i * RESET_BYTES, RESET_BYTES);
    __asm__ volatile("" ::: "memory"); /* The frames must really be written, and read back. */
    for (int i = 0; i < (way == STAGED ? BURST : way == ROLLING ? AHEAD : 0); i++) prefetch(i, table, first);
    for (int i = 0; i < BURST; i++) {
        if (way == ROLLING && i + AHEAD < BURST) prefetch(i + AHEAD, table, first);
        if (PUSH) push(i, first, all_groups, all_hops);
        else swap(i, table, size, all_hops);
    }
    __asm__ volatile("" ::: "memory");
}

INLINE uint64_t step(enum prefetch way) {
    for (int burst = 0; burst < BURSTS_PER_STEP; burst++) forward(way);
    return BURSTS_PER_STEP * BURST;
}

static uint64_t step_plain(void) { return step(NONE); }
static uint64_t step_rolling(void) { return step(ROLLING); }
static uint64_t step_staged(void) { return step(STAGED); }
static uint64_t (*const steps[WAYS])(void) = {step_plain, step_rolling, step_staged};

static enum prefetch fastest_way(void) {
    enum prefetch best = NONE;
    double best_ns = 1e18;
    for (int trial = 0; trial < 8 * WAYS; trial++) {
        uint64_t elapsed_ns, operations = repeat(steps[trial % WAYS], 10000000, &elapsed_ns);
        if ((double) elapsed_ns / operations < best_ns) best_ns = (double) elapsed_ns / operations, best = trial % WAYS;
    }
    return best;
}

static size_t load_labels(void) {
    size_t count;
    struct { uint32_t in, out, hop; } *labels = read_records("labels.bin", sizeof *labels, &count);
    label_space = labels[count - 1].in + 1;
    ilm = zeroed(label_space * sizeof *ilm);
    for (size_t i = 0; i < count; i++) ilm[labels[i].in] = (struct entry){.label = labels[i].out << 12, labels[i].hop};
    return label_space * sizeof *ilm;
}

static size_t load_groups(void) {
    struct { uint32_t label, hop, percent; } *legs = read_records("legs.bin", LEGS * sizeof *legs, &group_count);
    groups = zeroed(group_count * sizeof *groups);
    for (size_t g = 0; g < group_count; g++) {
        for (uint32_t leg = 0, bucket = 0, percent = 0; leg < LEGS; leg++, legs++) {
            groups[g].legs[leg] = (struct entry){.label = legs->label << 12, legs->hop};
            for (percent += legs->percent; bucket * 100 < percent * BUCKETS; bucket++) groups[g].leg_of_bucket[bucket] = leg;
        }
    }
    return group_count * sizeof *groups;
}

/* DIR-24-8 (Gupta, Lin and McKeown, 1998), filled from the shortest prefixes to the longest. */
static size_t load_routes(void) {
    size_t count, blocks = 0;
    struct { uint32_t address, length, group; } *routes = read_records("routes.bin", sizeof *routes, &count);
    tbl24 = zeroed(sizeof *tbl24 << 24);
    tbl8 = zeroed(LONGER * sizeof *tbl8 << 8);
    for (uint32_t length = 0; length <= 32; length++) {
        for (size_t r = 0; r < count; r++) {
            if (routes[r].length != length) continue;
            uint16_t *slot = tbl24 + (routes[r].address >> 8);
            if (length > 24 && !(*slot & LONGER)) {
                if (blocks == LONGER) fail("too many prefixes are longer than /24");
                for (int i = 0; i < 256; i++) tbl8[blocks << 8 | i] = *slot;
                *slot = LONGER | blocks++;
            }
            if (length > 24) slot = tbl8 + ((*slot ^ LONGER) << 8 | (routes[r].address & 0xff));
            for (size_t i = 0; i < 1u << ((length > 24 ? 32 : 24) - length); i++) slot[i] = routes[r].group + 1;
        }
    }
    return (sizeof *tbl24 << 24) + (blocks * sizeof *tbl8 << 8);
}

static void load_frames(void) {
    uint8_t *flows = read_records("frames.bin", FRAME, &flow_count);
    resets = zeroed(flow_count * RESET_BYTES);
    for (size_t i = 0; i < flow_count; i++) memcpy(resets + i * RESET_BYTES, flows + i * FRAME + TYPE, RESET_BYTES);
    for (int i = 0; i < BURST; i++) {
        received[i] = (struct descriptor){i * STRIDE + HEADROOM, FRAME, 0};
        memcpy(frames + received[i].offset, flows + i * FRAME, FRAME);
    }
    free(flows);
}

static void answer(enum prefetch way) {
    uint8_t *answers = zeroed(CHECKED_FRAMES * STRIDE), *end = answers;
    next_flow = 0;
    for (int i = 0; i < CHECKED_FRAMES; i++) {
        if (i % BURST == 0) forward(way);
        end = put_answer(end, sent[i % BURST].port, frames + sent[i % BURST].offset, sent[i % BURST].length);
    }
    write_answers(answers, end - answers);
    free(answers);
}

int main(void) {
    size_t hop_count;
    hops = read_records("hops.bin", sizeof *hops, &hop_count);
    size_t table_bytes = PUSH ? load_groups() + load_routes() : load_labels();
    load_frames();
    enum prefetch way = fastest_way();
    answer(way);
    serve(steps[way], table_bytes);
    uint64_t counted = 0;
    for (size_t label = 0; label < label_space; label++) counted += ilm[label].traffic[0];
    for (size_t leg = 0; leg < group_count * LEGS; leg++) counted += groups[leg / LEGS].legs[leg % LEGS].traffic[0];
    if (counted != offered) fail("frames were dropped");
}
