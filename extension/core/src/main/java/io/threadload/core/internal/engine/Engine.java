package io.threadload.core.internal.engine;

import io.threadload.Undelivered;
import io.threadload.core.internal.call.Call;
import io.threadload.core.internal.call.Sampler;
import io.threadload.core.internal.lifecycle.Lifecycle;
import io.threadload.core.internal.lifecycle.PoolState;
import io.threadload.core.internal.outcome.Envelope;
import io.threadload.core.internal.outcome.Outcome;
import io.threadload.core.internal.outcome.OutcomeRecorder;
import io.threadload.core.internal.outcome.RetryTracker;
import io.threadload.core.internal.queue.AdmitResult;
import io.threadload.core.internal.queue.Capacity;
import io.threadload.core.internal.queue.KeyPlace;
import io.threadload.core.internal.queue.Origin;
import io.threadload.core.internal.queue.WorkQueues;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.settings.Shape;
import io.threadload.core.internal.sync.WaitQueue;
import io.threadload.core.internal.worker.HandlerDefinition;
import io.threadload.core.internal.worker.PoolContext;
import io.threadload.core.internal.worker.WorkerGroup;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One running pool of any queue, or one Disruptor: its producer, queue and workers. */
public final class Engine implements ManagedPool {
    private final PoolContext pool;
    private final InlineCalls inline = new InlineCalls();
    private final WorkerGroup group;
    private final Backlog backlog;
    private final PoolShutdown shutdown;
    private final QueueWriter writer;
    private final Producer producer;
    private final Object facade;

    public Engine(PoolSpec spec) {
        this(spec, null, call -> call);
    }

    public Engine(PoolSpec spec, Producer.@Nullable Fallback fallback, UnaryOperator<Call> wrapper) {
        Settings settings = spec.settings();
        List<HandlerDefinition> handlers = spec.handlers().stream()
                .sorted(Comparator.comparingInt(HandlerDefinition::priority))
                .toList();
        List<Integer> priorities =
                handlers.stream().map(HandlerDefinition::priority).toList();
        Capacity capacity = new Capacity(settings.capacity());
        OutcomeRecorder recorder = new OutcomeRecorder(
                settings.name(), spec.listener(), WorkerGroup.isElastic(settings) ? new AtomicLong() : null);
        this.pool = new PoolContext(
                settings,
                new Lifecycle(capacity, () -> group().stateChanged()),
                capacity,
                WorkQueues.create(settings, priorities, spec.comparator(), capacity, recorder),
                recorder,
                new WaitQueue(),
                spec.timings() == null ? null : new Sampler(spec.timings()),
                wrapper);
        this.group =
                new WorkerGroup(pool, handlers, spec.threads(), () -> shutdown().afterWorkerExit());
        this.writer = new QueueWriter(pool, group, () -> shutdown().reportLeft());
        OverflowPolicy overflow = new OverflowPolicy(pool, group, writer, inline, fallback);
        this.backlog = new Backlog(pool, group, writer, overflow);
        this.shutdown = new PoolShutdown(pool, group, inline, backlog);
        this.producer = new Producer(pool, spec, group, writer, overflow, backlog, inline);
        this.facade = settings.shape() == Shape.DISRUPTOR ? new RingFacade<>(this) : new PoolFacade<>(this);
    }

    public Settings settings() {
        return pool.settings();
    }

    public Producer producer() {
        return producer;
    }

    public WorkerGroup group() {
        return group;
    }

    public OutcomeRecorder recorder() {
        return pool.recorder();
    }

    public PoolShutdown shutdown() {
        return shutdown;
    }

    public boolean isShutDown() {
        return pool.lifecycle().isShuttingDown();
    }

    /** Has no effect once shutdown has begun. */
    public void pause() {
        pool.lifecycle().moveTo(PoolState.PAUSED);
        group.workers.awaitTakesUnderWay();
    }

    public void resume() {
        pool.lifecycle().moveTo(PoolState.RUNNING);
    }

    public boolean isPaused() {
        return pool.lifecycle().state() == PoolState.PAUSED;
    }

    public int size() {
        return Math.min(pool.capacity().placesInUse(), settings().capacity());
    }

    public long accepted() {
        return pool.capacity().accepted();
    }

    /** Takes out all that is queued, and returns the items. */
    public List<Object> removeAll() {
        return handBack(pool.queue().removeAll()).stream().map(Envelope::itemOf).collect(Collectors.toList());
    }

    /** Takes out the entries that are no longer wanted, which frees their places, and ends the workers' waits for such. */
    public void purge() {
        handBack(pool.queue().removeIf(entry -> !Envelope.isWanted(entry)));
        if (settings().get(Setting.RETRIES) > 0 || settings().get(Setting.RATE_LIMIT) > 0) {
            group.workers.handles().forEach(worker -> LockSupport.unpark(worker.thread));
        }
    }

    /** False while its last worker has gone, or no worker gets through init. */
    public boolean canHandle() {
        return !hasLostLastWorker() && !group.workers.allFailInit();
    }

    private boolean hasLostLastWorker() {
        return pool.capacity().peek(Origin.INTERNAL) == AdmitResult.NO_WORKERS;
    }

    /** Whether an item of this key would find no room under {@code key-capacity}. */
    public boolean isKeyFull(Object key) {
        try (KeyPlace place = writer.requestKeyPlace(key)) {
            return place != null && !place.isGranted();
        }
    }

    private List<Object> handBack(List<Object> entries) {
        inline.forEach(entries, entry -> recorder().complete(entry, Outcome.HANDED_BACK));
        group.signalProgress();
        return entries;
    }

    /** Whether an entry is queued, or a publisher that has been admitted is about to store one. */
    public boolean hasQueuedEntries() {
        return pool.capacity().placesInUse() > (pool.capacity().isBuffered() ? 0 : group.workers.busy());
    }

    /** Returns false at once to a worker or a listener of this pool, and when the caller is interrupted. */
    public boolean awaitIdle(long nanos) {
        return isIdle()
                || (!group.isOwnThread()
                        && !backlog.isOwnThread()
                        && inline.depth() == 0
                        && pool.progress().await(null, this::isIdle, nanos));
    }

    private boolean isIdle() {
        return backlog.isIdle() && pool.isIdle();
    }

    @Override
    public Object facade() {
        return facade;
    }

    @Override
    public Engine engine() {
        return this;
    }

    @Override
    public void start() {
        group.start();
    }

    @Override
    public StatsSnapshot stats() {
        // Outcomes are read before acceptances, so that what is pending is never negative.
        long handled = recorder().handled();
        Map<Undelivered.Reason, Long> undelivered = recorder().undelivered();
        long drained = recorder().handedBack();
        RetryTracker retries = recorder().retries();
        return new StatsSnapshot(
                accepted(),
                handled,
                undelivered,
                drained,
                producer.refusals.snapshot(),
                size(),
                settings().capacity(),
                group.workers.size(),
                group.workers.busy(),
                group.restarts(),
                retries.retries(),
                retries.timeouts(),
                retries.retrying(),
                backlog.size());
    }

    @Override
    public Optional<String> healthProblem() {
        return hasLostLastWorker()
                ? Optional.of("its last worker has gone")
                : group.workers
                        .initProblem()
                        .or(group.stallDetector::stall)
                        .or(() -> recorder().retries().overdue(settings().get(Setting.STALL_TIMEOUT)));
    }
}
