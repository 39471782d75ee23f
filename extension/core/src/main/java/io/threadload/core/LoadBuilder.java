package io.threadload.core;

import io.threadload.ThreadLoad;
import io.threadload.core.internal.assembly.Assembly;
import io.threadload.core.internal.container.Lazy;
import io.threadload.core.internal.kind.Environment;
import io.threadload.core.internal.kind.Kinds;
import io.threadload.core.internal.kind.PreparedKind;
import io.threadload.core.internal.settings.Mistakes;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.settings.Shape;
import io.threadload.core.internal.settings.Values;
import io.threadload.core.internal.settings.Written;
import io.threadload.core.internal.transaction.TransactionServices;
import io.threadload.core.internal.worker.HandlerDefinition;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Builds a {@link ThreadLoad}.
 *
 * @param <T> the item type
 * @param <L> what it builds
 */
public final class LoadBuilder<T, L extends ThreadLoad<T>> extends HandlersBuilder<T, LoadBuilder<T, L>> {
    private final @Nullable Shape shape;

    LoadBuilder(String name, Class<T> itemType, @Nullable Shape shape) {
        super(name, itemType);
        this.shape = shape;
    }

    /**
     * Starts the workers, without waiting for their init.
     *
     * @throws IllegalArgumentException listing every mistake in the settings
     * @throws IllegalStateException if a thread cannot be had
     */
    @SuppressWarnings("unchecked") // The shape decides both L and the facade.
    public L start() {
        Mistakes mistakes = new Mistakes();
        Written given = written.get(Setting.TYPE.key());
        String type = given == null ? "" : Values.word(given.text());
        Shape named = switch (type) {
            case "" -> shape == null ? Shape.POOL : shape;
            case "pool" -> Shape.POOL;
            case "disruptor" -> Shape.DISRUPTOR;
            default -> Shape.TRANSPORT;
        };
        if (shape != null && named != shape) {
            mistakes.error(given + " cannot change " + shape.text() + ": build it with ThreadLoads.load");
        }
        if (shape == null && named == Shape.TRANSPORT) {
            return (L) startKind(type, mistakes);
        }
        Settings settings = Settings.read(name, shape == null ? named : shape, written, mistakes);
        requireHandler(settings, mistakes);
        return (L) launch(settings, List.copyOf(handlers), List.of(), List.of(), mistakes, Assembly::create);
    }

    private Object startKind(String type, Mistakes mistakes) {
        List<Class<?>> handledTypes =
                handlers.stream().<Class<?>>map(HandlerDefinition::itemType).toList();
        Environment environment =
                Environment.of(values.values(), new Lazy<>(() -> findTransactions(TransactionServices::transactions)));
        Optional<PreparedKind> prepared =
                Kinds.load(callersLoader(), environment).prepare(name, type, itemType, handledTypes, written, mistakes);
        if (prepared.isEmpty()) {
            mistakes.raise(IllegalArgumentException::new);
        }
        PreparedKind kind = prepared.orElseThrow();
        requireHandler(kind.settings(), mistakes);
        return launch(kind.settings(), List.copyOf(handlers), List.of(), List.of(), mistakes, kind::create);
    }
}
