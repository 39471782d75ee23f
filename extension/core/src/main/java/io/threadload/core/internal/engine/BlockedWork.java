package io.threadload.core.internal.engine;

import io.threadload.core.internal.lifecycle.WorkerHandle;
import io.threadload.core.internal.lifecycle.WorkerState;
import io.threadload.core.internal.outcome.Envelope;
import io.threadload.core.internal.settings.QueueKind;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Text;
import io.threadload.core.internal.sync.WaitQueue;
import io.threadload.core.internal.worker.PoolContext;
import io.threadload.core.internal.worker.WorkerSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What a shutdown must not wait for. A <em>blocked</em> thread cannot go on before the shutdown is over, and is never
 * interrupted. Items are <em>stranded</em> when they need such a thread, or are due only after the deadline. Only threads
 * that shut the pool down write here.
 */
final class BlockedWork {
    private final PoolContext pool;
    private final WorkerSet workers;
    private final InlineCalls inline;
    private final Set<Thread> threads = ConcurrentHashMap.newKeySet();
    private volatile long deadline;
    private volatile boolean stranded;

    BlockedWork(PoolContext pool, WorkerSet workers, InlineCalls inline) {
        this.pool = pool;
        this.workers = workers;
        this.inline = inline;
    }

    void beginShutdown(long deadline) {
        this.deadline = deadline;
        find(Thread.currentThread()::equals);
    }

    void find(Predicate<Thread> isBlocked) {
        Stream.concat(activeWorkers().map(worker -> worker.thread), inline.threads().stream())
                .filter(thread -> thread != null && isBlocked.test(thread))
                .forEach(threads::add);
    }

    Set<Thread> threads() {
        return threads;
    }

    Stream<WorkerHandle> awaitedWorkers() {
        return workers.handles().stream().filter(worker -> !threads.contains(worker.thread));
    }

    Stream<WorkerHandle> activeWorkers() {
        return awaitedWorkers().filter(worker -> worker.state != WorkerState.IDLE);
    }

    boolean hasAwaitedListeners() {
        return !threads.containsAll(inline.threads());
    }

    /** Whether items are pending, and all of them are stranded. */
    boolean checkStranded() {
        long left = Math.min(deadline - System.nanoTime(), WaitQueue.FOREVER - 1);
        stranded = (!threads.isEmpty()
                        || pool.settings().get(Setting.QUEUE) == QueueKind.DELAY
                        || pool.settings().defersRetries())
                && !pool.isIdle()
                && !hasAwaitedListeners()
                && (!pool.capacity().isBuffered()
                        || pool.queue().size() >= pool.capacity().placesInUse())
                && awaitedWorkers()
                        .allMatch(worker -> worker.state == WorkerState.IDLE
                                && worker.reader.nanosUntilReady() > left
                                && worker.state == WorkerState.IDLE);
        return stranded;
    }

    /** The latest answer of {@link #checkStranded}. A new look would be spoilt by workers that a request has woken. */
    boolean wasStranded() {
        return stranded;
    }

    /** Logs a worker that has outlived the shutdown, and fails the futures of what it holds unless it is blocked. */
    void abandon(WorkerHandle worker) {
        List<Object> held = worker.heldEntries();
        String rest = " and is still running after shutdown"
                + (held.isEmpty()
                        ? ""
                        : ", with "
                                + Text.printable(
                                        held.stream().map(Envelope::itemOf).toList()));
        if (threads.contains(worker.thread)) {
            pool.log().warn("worker " + worker.index + " began the shutdown or waits for its end," + rest, null);
        } else {
            pool.log().warn("worker " + worker.index + " ignored the interrupt" + rest, worker.stack());
            held.forEach(pool.recorder()::abandon);
        }
    }
}
