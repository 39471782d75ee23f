package io.threadload.core.internal.queue;

import org.jspecify.annotations.Nullable;

/** An entry of a {@link KeyOrder}, from its arrival until it is finished or removed. The queue's lock guards it. */
final class KeyNode {
    Object entry;

    /** Null for an entry without a key. */
    @Nullable
    KeyChain chain;

    /** The next entry of the same key. */
    @Nullable
    KeyNode next;

    // All entries, in the order of their arrival.
    KeyNode older = this;
    KeyNode newer = this;

    /** Null while the entry is held, or waits behind another of its key. */
    @Nullable
    KeyLane lane;

    /** Its place in a lane: a number of arrival, or while it is deferred the time at which it is due. */
    long rank;

    /** Its first rank, which breaks ties. */
    long arrival;

    boolean deferred;
    boolean held;

    KeyNode(Object entry, @Nullable KeyChain chain) {
        this.entry = entry;
        this.chain = chain;
    }

    void linkBefore(KeyNode successor) {
        newer = successor;
        older = successor.older;
        older.newer = this;
        successor.older = this;
    }

    void unlink() {
        older.newer = newer;
        newer.older = older;
    }
}
