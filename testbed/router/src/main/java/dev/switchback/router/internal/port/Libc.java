package dev.switchback.router.internal.port;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.agrona.concurrent.UnsafeBuffer;

/** The system calls, mapped directly so that calling them allocates nothing. Pointers are raw addresses. */
final class Libc {
    static final int EPERM = 1;
    static final int EACCES = 13;
    static final int SOCK_RAW = 3;
    static final int NONBLOCK_CLOEXEC = 0x800 | 0x80000;
    static final int SOL_SOCKET = 1;

    static {
        Native.register(Platform.C_LIBRARY_NAME);
    }

    private Libc() {}

    static native int socket(int domain, int type, int protocol);

    static native int bind(int fd, byte[] address, int length);

    static native int setsockopt(int fd, int level, int name, byte[] value, int length);

    static native int getsockopt(int fd, int level, int name, byte[] value, int[] length);

    static native int ioctl(int fd, long request, byte[] argument);

    static native int recvmmsg(int fd, long messages, int count, int flags, long timeout);

    static native int sendmmsg(int fd, long messages, int count, int flags);

    static native int ppoll(long fds, long count, long timeout, long signals);

    static native int eventfd(int initial, int flags);

    static native long read(int fd, long buffer, long length);

    static native long write(int fd, long buffer, long length);

    static native int open(String path, int flags);

    static native int setns(int fd, int type);

    static native int setpriority(int which, int who, int nice);

    static native int close(int fd);

    static native String strerror(int error);

    static int errno() {
        return Native.getLastError();
    }

    /** Returns the result of a call that must not fail. */
    static int check(int result, String what) {
        if (result < 0) {
            throw new UncheckedIOException(new IOException("cannot " + what + ": " + strerror(errno())));
        }
        return result;
    }

    /** A C structure to pass by copy. */
    static ByteBuffer struct(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
    }

    /** Memory that stays in place for as long as it is reachable. */
    static UnsafeBuffer memory(int bytes) {
        return new UnsafeBuffer(ByteBuffer.allocateDirect(bytes));
    }

    static int setOption(int fd, int level, int name, int value) {
        return setsockopt(fd, level, name, struct(4).putInt(value).array(), 4);
    }
}
