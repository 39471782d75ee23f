package io.threadload.core.internal.streams;

import io.threadload.RejectedItemException;
import io.threadload.ShutdownReport;
import io.threadload.Stats;
import io.threadload.StreamsProcessor;
import io.threadload.Undelivered;
import io.threadload.core.internal.engine.Engine;
import io.threadload.core.internal.engine.ManagedPool;
import io.threadload.core.internal.engine.PoolSpec;
import io.threadload.core.internal.engine.ShutdownCoordinator;
import io.threadload.core.internal.engine.ShutdownParticipant;
import io.threadload.core.internal.engine.ShutdownResult;
import io.threadload.core.internal.lifecycle.WorkerHandle;
import io.threadload.core.internal.queue.AdmitResult;
import io.threadload.core.internal.queue.Capacity;
import io.threadload.core.internal.queue.Origin;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.settings.Values;
import io.threadload.core.internal.sync.WaitQueue;
import io.threadload.core.internal.worker.HandlerDefinition;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@link StreamsProcessor}: a pool for each loader and each reader, one for delays, and one that handles the pieces. */
public final class StreamsFacade<S> implements StreamsProcessor<S>, ManagedPool {
    private final Settings settings;
    private final Engine pieces;
    private final Map<HandlerDefinition, Engine> loaders = new LinkedHashMap<>();
    private final Map<HandlerDefinition, Engine> readers = new LinkedHashMap<>();
    private final StreamScheduler scheduler;

    /** One place for each open stream. */
    private final Capacity places;

    private final AtomicInteger loading;
    private final AtomicBoolean started = new AtomicBoolean();
    private final WaitQueue progress = new WaitQueue();

    public StreamsFacade(PoolSpec spec) {
        this.settings = spec.settings();
        int maxStreams = settings.get(Setting.MAX_STREAMS);
        this.pieces = new Engine(spec);
        this.places = new Capacity(maxStreams);
        this.loading = new AtomicInteger(spec.loaders().size());
        this.scheduler = new StreamScheduler(spec, maxStreams + loading.get(), pieces.recorder(), this::ended);
        scheduler.delays().shutdown().onPrepare(deadline -> {
            places.closeToExternal();
            scheduler.beginDrain(deadline);
        });
        for (HandlerDefinition loader : spec.loaders()) {
            HandlerDefinition handler = StreamTaskHandler.around(loader, (key, stream) -> load(stream));
            loaders.put(loader, new Engine(spec.child(stepSettings("-load" + suffix(loaders), 1, 1), handler)));
        }
        for (HandlerDefinition reader : spec.readers()) {
            HandlerDefinition handler = StreamTaskHandler.around(reader, this::emit);
            Settings reading = stepSettings("-read" + suffix(readers), settings.get(Setting.READ_THREADS), maxStreams)
                    .with(Setting.CALL_TIMEOUT, settings.get(Setting.CALL_TIMEOUT));
            Engine engine = new Engine(spec.child(reading, handler));
            engine.recorder().retries().countTimeoutsIn(pieces.recorder().retries());
            readers.put(reader, engine);
        }
    }

    private static String suffix(Map<?, ?> earlier) {
        return earlier.isEmpty() ? "" : String.valueOf(earlier.size() + 1);
    }

    private Settings stepSettings(String role, int threads, int capacity) {
        return Settings.defaults(settings.name() + role)
                .with(Setting.THREADS, threads)
                .with(Setting.CAPACITY, capacity)
                .with(Setting.STALL_TIMEOUT, settings.get(Setting.STALL_TIMEOUT))
                .with(Setting.SHUTDOWN_TIMEOUT, settings.get(Setting.SHUTDOWN_TIMEOUT));
    }

    /** A reader that waits for room is held back and has not hung, so that time does not count against its call. */
    private void emit(@Nullable Object key, Object piece) {
        WorkerHandle reader = settings.hasLimit(Setting.CALL_TIMEOUT) ? WorkerHandle.current() : null;
        if (reader == null) {
            pieces.producer().publish(key, piece, null);
        } else {
            reader.deadline.excluding(() -> pieces.producer().publish(key, piece, null));
        }
    }

    @Override
    public void add(S stream) {
        Objects.requireNonNull(stream, "stream");
        AdmitResult result = places.admit(Origin.CALLER, 0);
        if (result != AdmitResult.ADMITTED) {
            throw new RejectedItemException(settings.name(), result.reason());
        }
        try {
            open(stream);
        } catch (RejectedItemException e) {
            throw new RejectedItemException(settings.name(), e.reason());
        }
    }

    /** A loader waits for a place. It has let go of its stream, so one that cannot be taken is closed and reported. */
    private void load(Object stream) {
        AdmitResult result;
        while ((result = places.admit(Origin.INTERNAL, 0)) == AdmitResult.FULL
                && places.peek(Origin.EXTERNAL) != AdmitResult.SHUT_DOWN) {
            Thread.interrupted();
            places.publishers().await(null, () -> places.peek(Origin.EXTERNAL) != AdmitResult.FULL, WaitQueue.FOREVER);
        }
        if (places.peek(Origin.INTERNAL) == AdmitResult.ADMITTED) {
            places.publishers().signal();
        }
        if (result != AdmitResult.ADMITTED) {
            scheduler.discard(stream, Undelivered.Reason.SHUT_DOWN, null);
            return;
        }
        try {
            open(stream);
        } catch (RejectedItemException e) {
            boolean shutDown = e.reason() == RejectedItemException.Reason.SHUT_DOWN;
            scheduler.discard(stream, shutDown ? Undelivered.Reason.SHUT_DOWN : Undelivered.Reason.FAILED, e);
        }
    }

    /** The caller has taken a place for the stream. */
    private void open(Object stream) {
        for (Map.Entry<HandlerDefinition, Engine> reader : readers.entrySet()) {
            if (reader.getKey().accepts(stream)) {
                try {
                    scheduler.enter(new StreamTask(stream, reader.getValue()));
                } catch (RejectedItemException e) {
                    freePlace();
                    throw e;
                }
                return;
            }
        }
        scheduler.discard(stream, Undelivered.Reason.NO_HANDLER, null);
        freePlace();
    }

    private void ended(StreamTask task) {
        if (task.isLoader) {
            loading.decrementAndGet();
            progress.signalAll();
        } else {
            freePlace();
        }
    }

    private void freePlace() {
        places.release(1);
        progress.signalAll();
    }

    @Override
    public int size() {
        return Math.min(places.placesInUse(), settings.get(Setting.MAX_STREAMS));
    }

    @Override
    public Stats stats() {
        return pieces.stats();
    }

    @Override
    public void resize(int threads) {
        pieces.group().resize(threads);
    }

    @Override
    public boolean awaitIdle(Duration timeout) {
        long deadline = System.nanoTime() + Values.nanos(timeout);
        BooleanSupplier allRead = () -> loading.get() == 0 && places.placesInUse() == 0;
        while (!isOwnThread() && progress.await(null, allRead, deadline - System.nanoTime())) {
            long streams = places.accepted();
            if (!pieces.awaitIdle(deadline - System.nanoTime())) {
                return false;
            }
            // A handler may have added a stream meanwhile.
            if (allRead.getAsBoolean() && places.accepted() == streams) {
                return true;
            }
        }
        return false;
    }

    @Override
    public ShutdownReport<Object> shutdown(Duration timeout) {
        if (isOwnThread()) {
            throw new IllegalStateException(
                    "Streams processor '" + settings.name() + "' cannot be shut down by one of its own workers");
        }
        ShutdownCoordinator.within(timeout, participants());
        List<Object> reading = readers.values().stream()
                .flatMap(reader -> reader.shutdown().report().stillRunning().stream())
                .map(task -> ((StreamTask) task).source)
                .toList();
        boolean ended = engines().allMatch(engine -> engine.stats().workers() == 0);
        return ShutdownResult.of(List.of(
                new ShutdownResult<>(scheduler.left(), reading, ended),
                pieces.shutdown().report()));
    }

    @Override
    public void close() {
        shutdown(pieces.shutdown().shutdownTimeout());
    }

    private boolean isOwnThread() {
        return engines().anyMatch(engine -> engine.group().isOwnThread());
    }

    @Override
    public Engine engine() {
        return pieces;
    }

    @Override
    public void start() {
        if (started.compareAndSet(false, true)) {
            engines().forEach(Engine::start);
            loaders.forEach((loader, home) -> scheduler.enter(new StreamTask(loader, home)));
        }
    }

    @Override
    public Optional<String> healthProblem() {
        return Stream.concat(loaders.values().stream(), readers.values().stream())
                .flatMap(step ->
                        step.healthProblem().map(text -> "in " + step.settings().name() + ", " + text).stream())
                .findFirst()
                .or(pieces::healthProblem);
    }

    @Override
    public List<ShutdownParticipant> participants() {
        return engines().<ShutdownParticipant>map(Engine::shutdown).toList();
    }

    private Stream<Engine> engines() {
        return Stream.of(loaders.values(), List.of(scheduler.delays()), readers.values(), List.of(pieces))
                .flatMap(Collection::stream);
    }

    @Override
    public String toString() {
        return "Thread Load streams processor '" + settings.name() + "'";
    }
}
