import dev.switchback.forwarding.hash.FlowHash;

/**
 * Gives both directions of a conversation the same hash, as a firewall or a probe behind a split needs. Swapping the
 * addresses only reorders the key's words, and swapping the ports only exchanges the halves of one.
 */
public final class SymmetricHash implements FlowHash {
    @Override
    public String name() {
        return "symmetric";
    }

    @Override
    public int hash(int seed, int[] key, int words) {
        int sum = seed;
        for (int i = 0; i < words; i++) {
            sum += scramble(key[i]) + scramble(Integer.rotateLeft(key[i], 16));
        }
        return sum;
    }

    private static int scramble(int word) {
        int product = word * 0x9E3779B1;
        return product ^ product >>> 15;
    }
}
