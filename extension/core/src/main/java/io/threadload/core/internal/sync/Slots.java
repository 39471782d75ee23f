package io.threadload.core.internal.sync;

import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Hands objects from thread to thread through an array: what a thread did before it set a slot is seen by one that gets that
 * object. Fences say so directly, and cost far less than an {@code AtomicReferenceArray} before they are compiled.
 * The array's length is a power of two, and an index wraps around.
 */
public final class Slots {
    private Slots() {}

    public static @Nullable Object getAcquire(@Nullable Object[] array, long index) {
        Object value = array[(int) index & (array.length - 1)];
        VarHandle.acquireFence();
        return value;
    }

    public static void setRelease(@Nullable Object[] array, long index, @Nullable Object value) {
        VarHandle.releaseFence();
        array[(int) index & (array.length - 1)] = value;
    }
}
