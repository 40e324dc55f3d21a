/*
 * The least that the mix can cost. Like floor.c, it checks the ethertype and the TTL, and counts each entry's packets
 * and bytes. It verifies no checksum, and knows nothing of MTUs, local addresses, signals, bypasses, updates or ICMP.
 * It hashes as docs/hashing.md says, so that it takes the same legs as the engine.
 *
 * Frames are sorted into lists without a branch on their contents, and each list has a loop of its own. A list holds
 * the offset of each frame's first label or IP header, which also tells the frame's slot.
 */
#include "peer.h"

/* A frame and its headroom take two cache lines, so that a burst is as small as it can be. */
enum { STRIDE = 128, HEADROOM = 48, COPY_BYTES = 80, TYPE = 12, PAYLOAD = 14, BOTTOM = 0x100 };
enum { LEGS = 4, BUCKETS = 256, MAX_HOPS = 8, MAX_DEPTH = 8, NODE = 0x8000, ROOT_BITS4 = 24, ROOT_BITS6 = 16 };

typedef uint64_t counter __attribute__((vector_size(16))); /* packets, bytes */
typedef uint32_t words __attribute__((vector_size(16)));
struct descriptor { uint16_t start, port; }; /* A frame ends where it did. */
struct hop { uint8_t header[32]; uint32_t port, bytes; } __attribute__((aligned(64))); /* The header is right-aligned. */

/* Up to three labels in network order, right-aligned. An entry with a group has no labels, and holds the group here. */
union leg {
    words vector;
    struct { uint16_t hop, label_bytes; uint32_t labels[3]; };
    struct { uint16_t is_group, zero; uint32_t salt, first_leg; };
};
struct entry { counter traffic; union leg leg; };

static uint8_t frames[BURST * STRIDE] __attribute__((aligned(64)));
static uint16_t lengths[BURST];
struct descriptor sent[BURST];
static struct hop hops[MAX_HOPS];
static uint8_t leg_of_bucket[BUCKETS];
static struct entry *entries; /* Labels are indexes. Routes follow them. */
static union leg *legs;
static uint16_t *root4, *root6, *nodes; /* A trie for each family, with strides of 8 below the root. */
static uint8_t *flows;
static uint32_t *starts;
static size_t label_space, entry_count, flow_count, next_flow;
static uint64_t offered;

INLINE uint32_t big32(const uint8_t *at) { return __builtin_bswap32(load32(at)); }

INLINE uint64_t absorb(uint64_t hash, uint64_t two_words) {
    hash = (hash ^ two_words) * UINT64_C(0x9e3779b97f4a7c15);
    return hash ^ hash >> 32;
}

INLINE uint32_t mix(uint32_t x) {
    x = (x ^ x >> 16) * 0x85ebca6bu;
    return (x ^ x >> 13) * 0xc2b2ae35u;
}

/* Finishes the hash of an IPv4 packet. An odd label before it shifts the pairs of words by one. */
INLINE uint32_t hash_ipv4(uint64_t hash, int odd, uint64_t label, const uint8_t *ip) {
    uint64_t addresses = __builtin_bswap64(load64(ip + 12)), rest = (uint64_t) ip[9] << 32 | big32(ip + 20);
    if (!odd) return absorb(absorb(hash, addresses), rest);
    return absorb(absorb(absorb(hash, label << 32 | addresses >> 32), addresses << 32 | rest >> 32), rest << 32);
}

INLINE uint32_t hash_stack(const uint8_t *at) {
    uint64_t hash = 0;
    for (int depth = 0; depth < MAX_DEPTH; depth += 2, at += 8) {
        uint64_t first = big32(at), second = big32(at + 4);
        if (first & BOTTOM) return hash_ipv4(hash, 1, first >> 12, at + 4);
        hash = absorb(hash, first >> 12 << 32 | second >> 12);
        if (second & BOTTOM) return hash_ipv4(hash, 0, 0, at + 8);
    }
    return hash;
}

INLINE const union leg *choose(const union leg *group, const union leg *all_legs, uint32_t hash) {
    return all_legs + group->first_leg + leg_of_bucket[mix(hash ^ group->salt) >> 24];
}

/* Writes the labels so that they end at an offset, and the Ethernet header before them. Counts the frame. */
INLINE void send(size_t end, struct entry *entry, const union leg *leg, uint32_t low_bits) {
    const struct hop *hop = hops + leg->hop;
    size_t slot = end / STRIDE, length = lengths[slot], stack = end - leg->label_bytes;
    uint32_t bits = __builtin_bswap32(low_bits);
    words labels = leg->vector | ((words){bits, bits, bits, bits} & (words){0, ~0x10000u, ~0x10000u, ~0u});
    sent[slot].start = stack - hop->bytes;
    sent[slot].port = hop->port;
    entry->traffic += (counter){1, length};
    memcpy(frames + end - sizeof labels, &labels, sizeof labels);
    memcpy(frames + stack - sizeof hop->header, hop->header, sizeof hop->header);
}

INLINE void forward_mpls(uint16_t *list, size_t count, struct entry *table, const union leg *all_legs) {
    uint16_t grouped[BURST];
    const union leg *chosen[BURST];
    size_t size = label_space, single_count = 0, grouped_count = 0;
    for (size_t i = 0; i < count; i++) {
        size_t at = list[i], word = big32(frames + at), label = word >> 12;
        if (RARELY((word & 0xff) <= 1 || label >= size || !table[label].leg.vector[0])) continue;
        size_t single = table[label].leg.label_bytes != 0;
        list[single_count] = grouped[grouped_count] = at;
        single_count += single;
        grouped_count += 1 - single;
    }
    for (size_t i = 0; i < grouped_count; i++) {
        const uint8_t *stack = frames + grouped[i];
        chosen[i] = choose(&table[big32(stack) >> 12].leg, all_legs, hash_stack(stack));
        __builtin_prefetch(chosen[i]);
    }
    for (size_t i = 0; i < single_count; i++) {
        size_t at = list[i], word = big32(frames + at);
        send(at + 4, table + (word >> 12), &table[word >> 12].leg, (word & 0xfff) - 1);
    }
    for (size_t i = 0; i < grouped_count; i++) {
        size_t at = grouped[i], word = big32(frames + at);
        send(at + 4, table + (word >> 12), chosen[i], (word & 0xfff) - 1);
    }
}

/* DIR-24-8, as in floor.c. */
INLINE void look_up_ipv4(const uint16_t *list, uint16_t *found, size_t count, const struct entry *table) {
    const uint16_t *root = root4;
    for (size_t i = 0; i < count; i++) __builtin_prefetch(root + (big32(frames + list[i] + 16) >> 8));
    for (size_t i = 0; i < count; i++) {
        size_t address = big32(frames + list[i] + 16), slot = root[address >> 8];
        if (RARELY(slot & NODE)) slot = nodes[(slot - NODE) << 8 | (address & 0xff)];
        found[i] = slot;
        __builtin_prefetch(table + slot, 1);
    }
}

/* Walks the trie one level at a time for the whole list, since the depth of a prefix cannot be predicted. */
INLINE void look_up_ipv6(const uint16_t *list, uint16_t *found, size_t count) {
    const uint16_t *root = root6, *all_nodes = nodes;
    uint16_t deeper[BURST];
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
        size_t slot = found[i] = root[__builtin_bswap16(load16(frames + list[i] + 24))];
        deeper[left] = i;
        left += slot / NODE;
    }
    for (size_t byte = 26; left; byte++) {
        size_t walking = left;
        left = 0;
        for (size_t k = 0; k < walking; k++) {
            size_t i = deeper[k], slot = found[i] = all_nodes[(size_t) (found[i] - NODE) << 8 | frames[list[i] + byte]];
            deeper[left] = i;
            left += slot / NODE;
        }
    }
}

INLINE void forward_ipv4(const uint16_t *list, size_t count, struct entry *table, const union leg *all_legs) {
    const union leg *chosen[BURST];
    uint16_t found[BURST], grouped[BURST];
    size_t grouped_count = 0;
    look_up_ipv4(list, found, count, table);
    for (size_t i = 0; i < count; i++) {
        chosen[i] = &table[found[i]].leg;
        grouped[grouped_count] = i;
        grouped_count += chosen[i]->label_bytes == 0;
    }
    for (size_t k = 0; k < grouped_count; k++) {
        size_t i = grouped[k];
        chosen[i] = choose(chosen[i], all_legs, hash_ipv4(0, 0, 0, frames + list[i]));
    }
    for (size_t i = 0; i < count; i++) {
        uint8_t *ip = frames + list[i], ttl = ip[8];
        if (RARELY(ip[0] != 0x45 || ttl <= 1 || !found[i])) continue;
        uint32_t class = ip[1] >> 5, sum = __builtin_bswap16(load16(ip + 10)) + 0x100; /* RFC 1624 */
        uint16_t checksum = __builtin_bswap16(sum + (sum >= 0xffff));
        memcpy(ip + 10, &checksum, 2);
        ip[8] = --ttl;
        send(list[i], table + found[i], chosen[i], class << 9 | BOTTOM | ttl);
    }
}

/* No IPv6 route of the mix has a group. */
INLINE void forward_ipv6(const uint16_t *list, size_t count, struct entry *table) {
    uint16_t found[BURST];
    look_up_ipv6(list, found, count);
    for (size_t i = 0; i < count; i++) {
        uint8_t *ip = frames + list[i], ttl = ip[7];
        if (RARELY(ip[0] >> 4 != 6 || ttl <= 1 || !found[i])) continue;
        ip[7] = --ttl;
        send(list[i], table + found[i], &table[found[i]].leg, (ip[0] & 0xe) << 8 | BOTTOM | ttl);
    }
}

/* Copies whole frames in, as the engine's side does. */
INLINE void receive(void) {
    const uint32_t *start = starts + next_flow;
    const uint8_t *from = flows;
    next_flow = (next_flow + BURST) % flow_count;
    offered += BURST;
    for (int i = 0; i < BURST; i++) {
        uint32_t length = start[i + 1] - start[i];
        if (RARELY(length > COPY_BYTES)) fail("a frame is too long");
        lengths[i] = length;
        memcpy(frames + i * STRIDE + HEADROOM, from + start[i], COPY_BYTES);
    }
    __asm__ volatile("" ::: "memory"); /* The frames must really be written, and read back. */
}

static void forward(void) {
    uint16_t mpls[BURST], ipv4[BURST], ipv6[BURST];
    size_t mpls_count = 0, ipv4_count = 0, ipv6_count = 0;
    receive();
    for (size_t first = HEADROOM + PAYLOAD; first < sizeof frames; first += STRIDE) {
        size_t at = first + 4 * (load16(frames + first - 2) == __builtin_bswap16(0x8100));
        uint16_t type = load16(frames + at - 2);
        mpls[mpls_count] = ipv4[ipv4_count] = ipv6[ipv6_count] = at;
        mpls_count += type == __builtin_bswap16(0x8847);
        ipv4_count += type == __builtin_bswap16(0x0800);
        ipv6_count += type == __builtin_bswap16(0x86dd);
    }
    forward_mpls(mpls, mpls_count, entries, legs);
    forward_ipv4(ipv4, ipv4_count, entries, legs);
    forward_ipv6(ipv6, ipv6_count, entries);
    __asm__ volatile("" ::: "memory");
}

static uint64_t step(void) {
    for (int burst = 0; burst < BURSTS_PER_STEP; burst++) forward();
    return BURSTS_PER_STEP * BURST;
}

static void load_hops(void) {
    size_t count;
    struct { uint32_t port, bytes; uint8_t header[32]; } *read = read_records("hops.bin", sizeof *read, &count);
    if (count > MAX_HOPS) fail("there are too many next hops");
    for (size_t i = 0; i < count; i++) {
        hops[i] = (struct hop){.port = read[i].port, .bytes = read[i].bytes};
        memcpy(hops[i].header, read[i].header, sizeof hops[i].header);
    }
}

static size_t load_legs(void) {
    size_t count;
    uint32_t *percents = read_records("percents.bin", sizeof *percents, &count);
    for (uint32_t leg = 0, bucket = 0, percent = 0; leg < LEGS; leg++) {
        for (percent += percents[leg]; (2 * bucket + 1) * 50 < percent * BUCKETS; bucket++) leg_of_bucket[bucket] = leg;
    }
    struct { uint32_t hop, count, labels[3]; } *read = read_records("legs.bin", sizeof *read, &count);
    legs = zeroed(count * sizeof *legs);
    for (size_t i = 0; i < count; i++) {
        legs[i].hop = read[i].hop;
        legs[i].label_bytes = 4 * read[i].count;
        for (int k = 0; k < 3; k++) legs[i].labels[k] = __builtin_bswap32(read[i].labels[k] << 12);
    }
    return count * sizeof *legs;
}

/* No prefix covers another, so the order of insertion does not matter. Returns how many nodes are in use. */
static size_t add_route(int ipv6, const uint8_t *address, int length, uint16_t entry, size_t node_count) {
    int bits = ipv6 ? ROOT_BITS6 : ROOT_BITS4;
    uint16_t *slot = (ipv6 ? root6 : root4) + (big32(address) >> (32 - bits));
    for (; bits < length; bits += 8) {
        if (!*slot && node_count == NODE) fail("there are too many prefixes");
        if (!*slot) *slot = NODE | node_count++;
        slot = nodes + ((*slot - NODE) << 8 | address[bits / 8]);
    }
    for (int i = 0; i < 1 << (bits - length); i++) slot[i] = entry;
    return node_count;
}

static size_t load_entries(void) {
    size_t count, node_count = 0;
    struct { uint32_t label, ipv6, length, first_leg, legs, salt; uint8_t address[16]; } *read =
        read_records("entries.bin", sizeof *read, &count);
    for (size_t i = 0; i < count; i++) label_space = read[i].label < label_space ? label_space : read[i].label + 1;
    if (label_space + count > NODE) fail("there are too many entries");
    entries = zeroed((label_space + count) * sizeof *entries);
    nodes = zeroed(NODE * sizeof *nodes << 8);
    root4 = zeroed(sizeof *root4 << ROOT_BITS4);
    root6 = zeroed(sizeof *root6 << ROOT_BITS6);
    entry_count = label_space;
    for (size_t i = 0; i < count; i++) {
        size_t index = read[i].label ? read[i].label : entry_count++;
        union leg group = {.is_group = 1, .salt = mix(mix(0x9e3779b9u) + read[i].salt), .first_leg = read[i].first_leg};
        entries[index].leg = read[i].legs == 1 ? legs[read[i].first_leg] : group;
        if (!read[i].label) node_count = add_route(read[i].ipv6, read[i].address, read[i].length, index, node_count);
    }
    return entry_count * sizeof *entries + ((1 << ROOT_BITS4) + (1 << ROOT_BITS6) + (node_count << 8)) * sizeof *nodes;
}

static void load_frames(void) {
    size_t bytes;
    uint8_t *read = read_records("frames.bin", 1, &bytes);
    flows = memcpy(zeroed(bytes + COPY_BYTES), read, bytes);
    free(read);
    starts = read_records("starts.bin", sizeof *starts, &flow_count);
    if (--flow_count % BURST) fail("the flows do not fill whole bursts");
}

static void answer(void) {
    uint8_t *answers = zeroed(flow_count * STRIDE), *end = answers;
    for (size_t i = 0; i < flow_count; i++) {
        if (i % BURST == 0) forward();
        size_t slot = i % BURST, length = slot * STRIDE + HEADROOM + lengths[slot] - sent[slot].start;
        end = put_answer(end, sent[slot].port, frames + sent[slot].start, length);
    }
    write_answers(answers, end - answers);
    free(answers);
}

int main(void) {
    load_hops();
    size_t table_bytes = load_legs();
    table_bytes += load_entries();
    load_frames();
    answer();
    serve(step, table_bytes);
    uint64_t counted = 0;
    for (size_t i = 0; i < entry_count; i++) counted += entries[i].traffic[0];
    if (counted != offered) fail("frames were dropped");
}
