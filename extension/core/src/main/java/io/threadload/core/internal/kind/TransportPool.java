package io.threadload.core.internal.kind;

import io.threadload.ShutdownReport;
import io.threadload.Stats;
import io.threadload.Undelivered;
import io.threadload.core.internal.engine.Engine;
import io.threadload.core.internal.engine.ManagedPool;
import io.threadload.core.internal.engine.PoolSpec;
import io.threadload.core.internal.engine.ShutdownCoordinator;
import io.threadload.core.internal.engine.ShutdownParticipant;
import io.threadload.core.internal.engine.ShutdownResult;
import io.threadload.core.internal.engine.StatsSnapshot;
import io.threadload.core.internal.outcome.RetryTracker;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Values;
import io.threadload.spi.TransactionContext;
import io.threadload.spi.Transport;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A pool of an SPI kind: the {@link Outbox}, the transport, its {@link TransportLoop}s and the {@link LocalPool}, as one. */
final class TransportPool<M> implements ManagedPool {
    /** Even after a timeout it is worth a moment to acknowledge what was handled. */
    private static final long SHORTEST_CLOSE = TimeUnit.SECONDS.toNanos(2);

    private final PoolSpec spec;
    private final Transport<M> transport;
    private final Outbox<M> outbox;
    private final LocalPool local;
    private final boolean receives;
    private final List<TransportLoop> loops = new ArrayList<>();
    private final DirectSender<M> direct;
    private final TransportThreads threads;
    private final List<Engine> engines;
    private final List<ShutdownParticipant> participants = new ArrayList<>();
    private final Set<ShutdownParticipant> unfinished = new HashSet<>();
    private final AtomicBoolean started = new AtomicBoolean();
    private final Object facade;

    TransportPool(PoolSpec spec, Transport<M> transport, Supplier<Optional<TransactionContext>> transactions) {
        this.spec = spec;
        this.transport = transport;
        boolean sendsDirectly = transport.sendsOnPublisherThread();
        // A transport that sends on the publisher's thread takes part in its transaction by itself.
        outbox = new Outbox<>(sendsDirectly ? spec.withoutTransactions() : spec, transport);
        local = new LocalPool(spec, transport.callWrapper());
        receives = spec.settings().maxThreads() > 0 && !spec.handlers().isEmpty();
        if (receives) {
            loops.add(new TransportLoop("receive", "receive", () -> transport.receive(local)));
        }
        transport.maintenance().ifPresent(step -> loops.add(new TransportLoop("maintain", "do its maintenance", step)));
        engines = receives ? List.of(local.engine(), outbox.engine()) : List.of(outbox.engine());
        threads = new TransportThreads(spec, outbox, this::closeIfLast);
        participants.add(threads);
        engines.forEach(engine -> participants.add(engine.shutdown()));
        unfinished.addAll(participants);
        engines.forEach(engine -> engine.shutdown().onTerminate(() -> closeIfLast(engine.shutdown())));
        direct = new DirectSender<>(
                spec.settings().name(), transport, outbox.engine().producer());
        facade = sendsDirectly
                ? new DirectFacade<>(this, outbox, direct, transactions)
                : new TransportFacade<>(this, outbox);
    }

    /** A shutdown may finish the participants in any order, and each more than once. */
    private synchronized void closeIfLast(ShutdownParticipant finished) {
        if (unfinished.remove(finished) && unfinished.isEmpty()) {
            try {
                transport.close(Duration.ofNanos(Math.max(SHORTEST_CLOSE, threads.nanosLeft())));
            } catch (Throwable e) {
                outbox.outcomes().log().warn("could not close its transport", e);
            }
            outbox.outcomes().log().flush();
        }
    }

    @Override
    public Object facade() {
        return facade;
    }

    @Override
    public Engine engine() {
        return local.engine();
    }

    @Override
    public void tapUndelivered(Consumer<Undelivered> tap) {
        outbox.outcomes().tap(tap);
        local.engine().recorder().tap(tap);
    }

    @Override
    public void start() {
        if (threads.isStopped() || started.getAndSet(true)) {
            return;
        }
        transport.start();
        threads.start("confirm", outbox::confirm);
        engines.forEach(Engine::start);
        loops.forEach(loop -> loop.start(threads, outbox.outcomes().log()));
    }

    @Override
    public void verify() {
        transport.verify();
    }

    Transport<M> transport() {
        return transport;
    }

    int size() {
        return outbox.engine().size() + local.engine().size();
    }

    /** An item is accepted once where it is published, drained when it is sent, and accepted again where it is received. */
    @Override
    public Stats stats() {
        // Outcomes are read before acceptances, so that what is pending is never negative.
        long sentDirectly = direct.sent();
        long sent = outbox.outcomes().handled() + sentDirectly;
        Map<Undelivered.Reason, Long> undelivered =
                new EnumMap<>(outbox.outcomes().undelivered());
        long unreadable = local.unreadableCount();
        long kept = local.keptCount();
        Stats in = local.engine().stats();
        StatsSnapshot out = outbox.engine().stats();
        undelivered.replaceAll((reason, unsent) -> unsent + in.undelivered(reason));
        undelivered.merge(Undelivered.Reason.FAILED, unreadable, Long::sum);
        undelivered.merge(Undelivered.Reason.SHUT_DOWN, -kept, Long::sum);
        return new StatsSnapshot(
                out.accepted() + sentDirectly + in.accepted() + unreadable,
                in.handled(),
                undelivered,
                sent + in.drained() + kept,
                out.refusedByReason(),
                out.queued() + in.queued(),
                out.capacity() + (receives ? in.capacity() : 0),
                in.workers(),
                in.busyWorkers(),
                in.restarts(),
                in.retries(),
                in.timeouts(),
                in.retrying() + transport.retrying(),
                out.backlog());
    }

    boolean awaitIdle(Duration timeout) {
        long deadline = System.nanoTime() + Values.nanos(timeout);
        Engine out = outbox.engine();
        long published;
        try {
            do {
                // A handler may publish again, and that item has the whole way before it.
                published = published();
                if (isOwnThread()
                        || !out.awaitIdle(deadline - System.nanoTime())
                        || !outbox.awaitConfirmed(deadline - System.nanoTime())) {
                    return false;
                }
                Duration left = Duration.ofNanos(Math.max(0, deadline - System.nanoTime()));
                if ((receives && !transport.awaitFinished(left))
                        || !local.engine().awaitIdle(deadline - System.nanoTime())) {
                    return false;
                }
            } while (published() != published && deadline - System.nanoTime() > 0);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
        return published() == published;
    }

    private long published() {
        return outbox.engine().accepted() + direct.sent();
    }

    <T> ShutdownReport<T> shutdown(Duration timeout) {
        if (isOwnThread()) {
            // The caller cannot wait for itself, and yet someone has to close the transport.
            outbox.engine().shutdown().beginDraining();
            spec.threads()
                    .start(
                            spec.settings().name(),
                            "shutdown",
                            () -> ShutdownCoordinator.within(timeout, participants),
                            thread -> {});
        } else {
            ShutdownCoordinator.within(timeout, participants());
        }
        boolean ended = threads.haveEnded()
                && engines.stream().allMatch(engine -> engine.stats().workers() == 0);
        return ShutdownResult.of(List.of(
                new ShutdownResult<>(outbox.outcomes().left(), outbox.stillRunning(), ended), local.shutdownReport()));
    }

    private boolean isOwnThread() {
        return threads.includesCaller()
                || engines.stream().anyMatch(engine -> engine.group().isOwnThread());
    }

    @Override
    public Optional<String> healthProblem() {
        Stream<Optional<String>> problems = Stream.concat(
                loops.stream().map(TransportLoop::healthProblem),
                engines.stream().map(Engine::healthProblem));
        return transport
                .illness()
                .or(() -> problems.flatMap(Optional::stream).findFirst())
                .or(() -> RetryTracker.overdue(
                        transport.longestRetry(), spec.settings().get(Setting.STALL_TIMEOUT)));
    }

    @Override
    public Map<String, LongSupplier> gauges() {
        return transport.gauges();
    }

    @Override
    public List<ShutdownParticipant> participants() {
        return participants;
    }
}
