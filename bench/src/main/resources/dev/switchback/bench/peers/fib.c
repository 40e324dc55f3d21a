/* Bulk lookups in DPDK's rte_fib (-DIPV6=0) or rte_fib6 (-DIPV6=1). The answer is the prefix's place in the file, from 1. */
#include "peer.h"

#include <rte_eal.h>
#include <rte_fib.h>
#include <rte_fib6.h>
#include <rte_malloc.h>

#if IPV6
typedef uint8_t address[16];
static struct rte_fib6 *fib;
#define add_route rte_fib6_add
#define lookup_bulk rte_fib6_lookup_bulk

static void create(int routes) {
    struct rte_fib6_conf conf = {
        .type = RTE_FIB6_TRIE, .max_routes = routes, .trie = {.nh_sz = RTE_FIB6_TRIE_4B, .num_tbl8 = 65536}};
    fib = rte_fib6_create("race", SOCKET_ID_ANY, &conf);
}
#else
typedef uint32_t address;
static struct rte_fib *fib;
#define add_route rte_fib_add
#define lookup_bulk rte_fib_lookup_bulk

static void create(int routes) {
    struct rte_fib_conf conf = {
        .type = RTE_FIB_DIR24_8, .max_routes = routes, .dir24_8 = {.nh_sz = RTE_FIB_DIR24_8_4B, .num_tbl8 = 8192}};
    fib = rte_fib_create("race", SOCKET_ID_ANY, &conf);
}
#endif

static address *addresses, burst[BURST];
static size_t address_count, next_address;
static uint64_t found[BURST];

static void look_up_burst(void) {
    memcpy(burst, addresses + next_address, sizeof burst);
    next_address = (next_address + BURST) % address_count;
    lookup_bulk(fib, burst, found, BURST);
}

static uint64_t step(void) {
    for (int i = 0; i < BURSTS_PER_STEP; i++) look_up_burst();
    return BURSTS_PER_STEP * BURST;
}

static size_t allocated_bytes(void) {
    struct rte_malloc_socket_stats stats;
    if (rte_malloc_get_socket_stats(0, &stats)) fail("DPDK has no memory statistics");
    return stats.heap_allocsz_bytes;
}

int main(int argc, char **argv) {
    if (rte_eal_init(argc, argv) < 0) fail("DPDK did not start");
    size_t count, before = allocated_bytes();
    struct { address start; uint32_t length; } *routes = read_records("routes.bin", sizeof *routes, &count);
    create(count);
    if (!fib) fail("DPDK could not make the table");
    for (size_t i = 0; i < count; i++) {
        if (add_route(fib, routes[i].start, routes[i].length, i + 1)) fail("DPDK refused a route");
    }
    addresses = read_records("addresses.bin", sizeof *addresses, &address_count);
    uint32_t *answers = zeroed(address_count * sizeof *answers);
    for (size_t i = 0; i < address_count; i++) {
        if (i % BURST == 0) look_up_burst();
        answers[i] = found[i % BURST];
    }
    write_answers(answers, address_count * sizeof *answers);
    serve(step, allocated_bytes() - before);
}
