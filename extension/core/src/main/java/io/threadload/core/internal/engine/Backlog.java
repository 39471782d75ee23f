package io.threadload.core.internal.engine;

import io.threadload.core.internal.lifecycle.PoolState;
import io.threadload.core.internal.queue.AdmitResult;
import io.threadload.core.internal.settings.Overflow;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.sync.Uninterruptibly;
import io.threadload.core.internal.worker.PoolContext;
import io.threadload.core.internal.worker.WorkerGroup;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Entries that wait for room in place of their publishers, first in, first out. One thread, which lives only while it is
 * needed, runs the {@link Feeder} that stores them.
 *
 * <p>An entry stands in one <em>line</em>: the arrivals, or the line of its key while that key is full. The lock guards the
 * lines and the thread's start and end, and is never held while users' code runs. Whoever takes an entry out of its line
 * decides what becomes of it. The feeder does so only once it has a place for the entry, so until then a cancellation or a
 * shutdown can take it instead.
 *
 * <p>An entry counts in {@link #size} until it has had its answer. So whoever finds the backlog idle and then the pool has
 * missed nothing, and a publisher that finds it empty overtakes nobody.
 */
final class Backlog {
    private static final long KEEP_ALIVE_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final PoolContext pool;
    private final WorkerGroup group;
    private final QueueWriter writer;
    private final Feeder feeder;
    private final boolean blocks;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private final Set<WaitingEntry> arrivals = new LinkedHashSet<>();
    private final Set<WaitingEntry> behindFullKeys = new LinkedHashSet<>();
    private final AtomicInteger size = new AtomicInteger();
    private volatile @Nullable Thread thread;

    /** Null until the backlog is sealed. */
    private volatile @Nullable Runnable whenEmpty;

    /** The feeder can hold a place for an entry that has been withdrawn, and so be at work while nothing waits. */
    private volatile boolean feeding;

    Backlog(PoolContext pool, WorkerGroup group, QueueWriter writer, OverflowPolicy overflow) {
        this.pool = pool;
        this.group = group;
        this.writer = writer;
        this.blocks = pool.settings().get(Setting.OVERFLOW) == Overflow.BLOCK;
        this.feeder = new Feeder(pool, this, writer, overflow);
    }

    int size() {
        return size.get();
    }

    boolean isIdle() {
        return size() == 0 && !feeding;
    }

    /** Whether an entry with this key would overtake nothing but those that wait for their own full keys. */
    boolean isClearFor(@Nullable Object key) {
        return size() == 0
                || (pool.settings().limitsKeys()
                        && locked(() -> size() == behindFullKeys.size())
                        && feeder.waitsOnlyForOtherKeys(key));
    }

    /** Whether an entry would wait only for its turn among those of hot keys, because its key and the pool have room. */
    boolean hasRoomFor(@Nullable Object key, Object entry) {
        return pool.settings().limitsKeys()
                && !feeder.isHot(key)
                && writer.awaitRoom(key, entry, 0) == AdmitResult.ADMITTED;
    }

    boolean isOwnThread() {
        return Thread.currentThread().equals(thread);
    }

    @Nullable
    Thread thread() {
        return thread;
    }

    /** When the pool last took an entry from here. */
    long movedAt() {
        return feeder.movedAt();
    }

    /** Whether an entry that finds no room waits for it, rather than meeting another {@code overflow}. */
    boolean blocks() {
        return blocks;
    }

    /**
     * Appends the entries without waiting.
     *
     * @throws IllegalStateException if no thread can take them, and then none was added
     */
    void add(List<? extends WaitingEntry> entries) {
        pool.queue().allowSecondWriter();
        Predicate<WaitingEntry> inadmissible = whenEmpty != null ? entry -> true : this::isInadmissible;
        locked(() -> {
            if (thread == null && !isClosed()) {
                startThread();
            }
            size.addAndGet(entries.size());
            changed.signal();
            return arrivals.addAll(entries);
        });
        feeder.wake();
        refuse(entries, inadmissible);
    }

    /** Refuses whatever is added from now on, and has the thread that gives the last answer run the action. */
    void seal(Runnable action) {
        whenEmpty = action;
        if (size() == 0) {
            action.run();
        }
    }

    /** Like {@link #add}, but where no thread can be had, the caller does its work within the time. */
    void addOrStore(List<? extends WaitingEntry> entries, long timeoutNanos) {
        try {
            add(entries);
        } catch (IllegalStateException e) {
            pool.log().warn("has no thread for its backlog, so a publisher stores its own items", e);
            size.addAndGet(entries.size());
            entries.forEach(entry -> feeder.storeOnCaller(entry, timeoutNanos));
        }
    }

    private void startThread() {
        try {
            group.workers.startHelper("backlog", feeder, started -> thread = started);
        } catch (IllegalStateException e) {
            thread = null;
            throw e;
        }
    }

    /** Takes the entry out and runs the action in place of an answer. Returns false if it is too late for that. */
    boolean withdraw(WaitingEntry entry, Runnable action) {
        if (!take(entry)) {
            return false;
        }
        countOut();
        action.run();
        return true;
    }

    /** Refuses, on the calling thread, the entries that the pool's state no longer admits. */
    void refuseInadmissible() {
        refuse(
                locked(() -> Stream.concat(behindFullKeys.stream(), arrivals.stream())
                        .toList()),
                this::isInadmissible);
    }

    private boolean isInadmissible(WaitingEntry entry) {
        return isClosed() || !entry.isInternal();
    }

    private void refuse(List<? extends WaitingEntry> entries, Predicate<WaitingEntry> inadmissible) {
        if (pool.lifecycle().isAtLeast(PoolState.DRAINING)) {
            for (WaitingEntry entry : entries) {
                if (inadmissible.test(entry) && take(entry)) {
                    answer(() -> entry.answer(AdmitResult.SHUT_DOWN));
                }
            }
        }
    }

    /** Lets an idle thread end, once the pool is closed. */
    void wake() {
        feeder.wake();
        locked(() -> {
            changed.signal();
            return true;
        });
    }

    /** Gets the thread of an aborted pool out of users' code. */
    void interrupt() {
        Thread busy = thread;
        if (busy != null && feeding && !isOwnThread()) {
            busy.interrupt();
        }
        wake();
    }

    private boolean isClosed() {
        return pool.lifecycle().isAtLeast(PoolState.CLOSED);
    }

    /** Returns false if someone else has taken the entry. */
    boolean take(WaitingEntry entry) {
        return locked(() -> {
            Set<WaitingEntry> line = entry.keyLine;
            return line == null ? arrivals.remove(entry) : line.remove(entry) && behindFullKeys.remove(entry);
        });
    }

    /** Moves an entry from the arrivals to the line of its key, unless it has been taken. */
    void moveTo(Set<WaitingEntry> keyLine, WaitingEntry entry) {
        locked(() -> {
            entry.keyLine = keyLine;
            return arrivals.remove(entry) && keyLine.add(entry) && behindFullKeys.add(entry);
        });
    }

    @Nullable
    WaitingEntry firstArrival() {
        return firstOf(arrivals);
    }

    @Nullable
    WaitingEntry firstOf(Set<WaitingEntry> line) {
        return locked(() -> line.stream().findFirst()).orElse(null);
    }

    /** The feeder has run out of work. Returns false if none comes for a while, and its thread is to end. */
    boolean awaitArrival() {
        feeding = false;
        group.signalProgress();
        return locked(() -> {
            Uninterruptibly.await(System.nanoTime() + KEEP_ALIVE_NANOS, nanos -> {
                long left = nanos;
                while (left > 0 && arrivals.isEmpty() && !isClosed()) {
                    left = changed.awaitNanos(left);
                }
                return true;
            });
            // What an aborted pool has left is reported by whoever aborted it.
            feeding = !arrivals.isEmpty() && !pool.lifecycle().isAborted();
            if (!feeding) {
                thread = null;
            }
            return feeding;
        });
    }

    /** Runs the answer to an entry that the caller has taken. */
    void answer(Runnable answer) {
        try {
            answer.run();
        } finally {
            countOut();
        }
    }

    private void countOut() {
        feeder.wake();
        if (size.decrementAndGet() == 0) {
            Runnable action = whenEmpty;
            if (action != null) {
                action.run();
            }
            group.signalProgress();
        }
    }

    private <V> V locked(Supplier<V> action) {
        lock.lock();
        try {
            return action.get();
        } finally {
            lock.unlock();
        }
    }
}
