package io.threadload.core.internal.lifecycle;

import io.threadload.core.internal.outcome.EntryBatch;
import io.threadload.core.internal.queue.Origin;
import io.threadload.core.internal.queue.QueueReader;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.sync.Backoff;
import io.threadload.core.internal.sync.PaddedLong;
import io.threadload.core.internal.sync.Slots;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One worker as other threads see it. They write only its requests, and the worker writes all else.
 *
 * <p>The worker marks each take before it reads its requests, and a requester writes its request before it reads the mark.
 * So a requester that sees no mark knows that the worker will take nothing before it has seen the request. The one
 * take without a mark is {@link QueueReader#tryPoll}, which the {@link Lifecycle} halts in the queue itself.
 */
public final class WorkerHandle {
    /** As the start of a call: none is running. */
    public static final long NO_CALL = Long.MIN_VALUE;

    private static final ThreadLocal<WorkerHandle> CURRENT = new ThreadLocal<>();

    /** The one reference that changes with every item sits in the middle of an array, away from other threads' data. */
    private static final int HELD = 16;

    /** What other threads ask of a worker. It looks between items. */
    public enum Request {
        /** Look at the pool's state and the handlers again. */
        RECHECK,
        /** Run the stop methods, and start a handler again only when an item needs it. */
        STOP_HANDLERS,
        /** Exit, because the pool has shrunk. */
        RETIRE,
        /** Exit without further retries, because a handler called {@code Worker.terminate()}. */
        TERMINATE
    }

    public final int index;
    public final Lifecycle pool;
    public final QueueReader reader;
    public final CallDeadline deadline;

    /** Which try of its item the current call is, or the next will be. It changes only between calls. */
    public int attempt = 1;

    /** When the item of the call that has just been deferred is due again. */
    public long retryAt;

    public volatile WorkerState state = WorkerState.CHECKING;
    public volatile @Nullable Throwable initFailure;
    public volatile @Nullable Thread thread;

    private final AtomicInteger requests = new AtomicInteger();
    private final @Nullable Object[] held = new Object[2 * HELD];
    private final PaddedLong taking = new PaddedLong(0);
    private final boolean watched;
    private int emptyPolls;
    private volatile long callStarted = NO_CALL;

    public WorkerHandle(int index, Lifecycle pool, QueueReader reader, Settings settings, Runnable wakeCallTimer) {
        this.index = index;
        this.pool = pool;
        this.reader = reader;
        this.deadline = new CallDeadline(settings.get(Setting.CALL_TIMEOUT), wakeCallTimer);
        this.watched = settings.hasLimit(Setting.STALL_TIMEOUT);
    }

    /** The worker whose thread this is, if it is one. */
    public static @Nullable WorkerHandle current() {
        return CURRENT.get();
    }

    /** Runs the worker's whole life on the calling thread. */
    public void run(Runnable life) {
        CURRENT.set(this);
        try {
            Origin.runAsInternal(pool::isShuttingDown, life);
        } finally {
            CURRENT.remove();
        }
    }

    public void request(Request request) {
        requests.getAndUpdate(bits -> bits | bit(request));
        LockSupport.unpark(thread);
    }

    public boolean has(Request request) {
        return (requests.get() & bit(request)) != 0;
    }

    public boolean hasRequest() {
        return requests.get() != 0;
    }

    public void clear(Request request) {
        requests.getAndUpdate(bits -> bits & ~bit(request));
    }

    @SuppressWarnings("EnumOrdinal") // The bits are stored nowhere else.
    private static int bit(Request request) {
        return 1 << request.ordinal();
    }

    /** Applies the poll to the reader, or returns null if there is a request. */
    public <T> @Nullable T take(Function<QueueReader, @Nullable T> poll) {
        taking.set(1);
        // A poll waits for the queue's lock, under which a comparator or a key's equals method may hang.
        startWatch();
        try {
            return hasRequest() ? null : poll.apply(reader);
        } finally {
            endWatch();
            taking.setRelease(0);
        }
    }

    /** Like {@link #take}, for the first poll after a wait, which has the duty to pass the signal on. */
    public @Nullable Object takeAfterWait(Function<QueueReader, @Nullable Object> poll) {
        Object entry = take(poll);
        reader.signalNext();
        if (entry != null) {
            emptyPolls = 0;
        } else if (!hasRequest() && reader.isReady()) {
            // A publisher has announced an entry and not yet stored it, and may have lost its core in between.
            Backoff.afterCollision(emptyPolls++);
        }
        return entry;
    }

    public boolean isTaking() {
        return taking.get() != 0;
    }

    /** Notes an entry, an {@link EntryBatch}, or null for nothing. */
    public void hold(@Nullable Object work) {
        Slots.setRelease(held, HELD, work);
    }

    public boolean isBusy() {
        Object work = Slots.getAcquire(held, HELD);
        return work instanceof EntryBatch batch ? !batch.isFinishing() : work != null;
    }

    public List<Object> heldEntries() {
        Object work = Slots.getAcquire(held, HELD);
        return work == null ? List.of() : work instanceof EntryBatch batch ? batch.unfinished() : List.of(work);
    }

    public void beginAttemptAfter(int tries) {
        int next = Math.min(tries, Integer.MAX_VALUE - 1) + 1;
        // Other workers' data may share the cache line.
        if (attempt != next) {
            attempt = next;
        }
    }

    /** Users' code is next, which {@code stall-timeout} limits. */
    public void startWatch() {
        if (watched) {
            callStarted = System.nanoTime();
        }
    }

    public void endWatch() {
        if (watched) {
            callStarted = NO_CALL;
        }
    }

    public long callStarted() {
        return callStarted;
    }

    /** Sleeps for this long, or until a request finds the condition true. It ignores interrupts. */
    public void sleep(long nanos, BooleanSupplier over) {
        long deadline = System.nanoTime() + nanos;
        for (long left = nanos; left > 0; left = deadline - System.nanoTime()) {
            Thread.interrupted();
            if (over.getAsBoolean()) {
                return;
            }
            LockSupport.parkNanos(this, left);
        }
    }

    /** The worker's stack, in the form that loggers print. */
    public Throwable stack() {
        Thread worker = Objects.requireNonNull(thread);
        Throwable stack = new Throwable("Stack of " + worker.getName());
        stack.setStackTrace(worker.getStackTrace());
        return stack;
    }
}
