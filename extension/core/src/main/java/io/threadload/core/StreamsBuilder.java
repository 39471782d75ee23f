package io.threadload.core;

import io.threadload.Handler;
import io.threadload.Load;
import io.threadload.Output;
import io.threadload.Read;
import io.threadload.StreamsProcessor;
import io.threadload.Worker;
import io.threadload.core.internal.assembly.Assembly;
import io.threadload.core.internal.settings.Mistakes;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.settings.Shape;
import io.threadload.core.internal.worker.HandlerDefinition;
import io.threadload.core.internal.worker.StreamCall;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Builds a {@link StreamsProcessor}. Its handlers get the pieces.
 *
 * @param <S> the stream type
 * @param <T> the piece type
 */
public final class StreamsBuilder<S, T> extends HandlersBuilder<T, StreamsBuilder<S, T>> {
    private final Class<S> streamType;
    private final List<HandlerDefinition> loaders = new ArrayList<>();
    private @Nullable HandlerDefinition reader;

    /**
     * Reads one piece of a stream, as a {@link Read} method does. Reader threads call it.
     *
     * @param <S> the stream type
     * @param <T> the piece type
     */
    @FunctionalInterface
    public interface Reader<S, T> {
        /** Emits what the stream has now, or ends it. */
        void read(S stream, Output<T> output) throws Exception;

        /** See {@link Handler#init}. */
        default void init(Worker worker) throws Exception {}

        /** See {@link Handler#stop}. */
        default void stop(Worker worker) throws Exception {}
    }

    StreamsBuilder(String name, Class<S> streamType, Class<T> pieceType) {
        super(name, pieceType);
        this.streamType = Objects.requireNonNull(streamType, "streamType");
    }

    /** Adds a supplier of streams, which one thread calls as it would a {@link Load} method. */
    public StreamsBuilder<S, T> loader(Handler<Output<S>> loader) {
        loaders.add(HandlerDefinition.of("loader " + (loaders.size() + 1), loader));
        return this;
    }

    /** Sets the reader. All reader threads share it. */
    public StreamsBuilder<S, T> reader(Reader<S, T> reader) {
        Objects.requireNonNull(reader, "reader");
        return readerPerWorker(() -> reader);
    }

    /** Sets the reader. Each reader thread makes its own, which can keep state in its fields. */
    public StreamsBuilder<S, T> readerPerWorker(Supplier<? extends Reader<S, T>> readers) {
        Objects.requireNonNull(readers, "readers");
        this.reader = new HandlerDefinition(
                "the reader", streamType, false, HandlerDefinition.DEFAULT_PRIORITY, () -> instanceOf(readers.get()));
        return this;
    }

    private Handler<Object> instanceOf(Reader<S, T> target) {
        return new Handler<>() {
            @Override
            @SuppressWarnings("unchecked") // An output takes any piece.
            public void exec(Object call) throws Exception {
                target.read(streamType.cast(((StreamCall) call).stream()), (Output<T>) call);
            }

            @Override
            public void init(Worker worker) throws Exception {
                target.init(worker);
            }

            @Override
            public void stop(Worker worker) throws Exception {
                target.stop(worker);
            }
        };
    }

    /**
     * Starts the loaders, the readers and the workers.
     *
     * @throws IllegalArgumentException listing every mistake in the settings
     * @throws IllegalStateException if a thread cannot be had
     */
    @SuppressWarnings("unchecked") // That is the facade of this shape.
    public StreamsProcessor<S> start() {
        Mistakes mistakes = new Mistakes();
        Settings settings = Settings.read(name, Shape.STREAMS, written, mistakes);
        requireHandler(settings, mistakes);
        if (reader == null) {
            mistakes.error("'" + name + "' has no reader: set one");
        }
        List<HandlerDefinition> readers = reader == null ? List.of() : List.of(reader);
        return (StreamsProcessor<S>)
                launch(settings, List.copyOf(handlers), readers, List.copyOf(loaders), mistakes, Assembly::create);
    }
}
