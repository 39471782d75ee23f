package io.threadload.core.internal.streams;

import io.threadload.Handler;
import io.threadload.Worker;
import io.threadload.core.internal.worker.HandlerDefinition;
import io.threadload.core.internal.worker.StreamCall;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives a task to the application's reader or loader, on one worker. That a stream is of the reader's type was settled when
 * it was added.
 */
final class StreamTaskHandler implements HandlerDefinition.Instance, StreamCall {
    private final Handler<Object> target;
    private final BiConsumer<@Nullable Object, Object> next;
    private @Nullable StreamTask task;

    private StreamTaskHandler(Handler<Object> target, BiConsumer<@Nullable Object, Object> next) {
        this.target = target;
        this.next = next;
    }

    /** The definition as a handler of tasks, whose output goes to {@code next} as a key, or null, and a value. */
    static HandlerDefinition around(HandlerDefinition step, BiConsumer<@Nullable Object, Object> next) {
        return new HandlerDefinition(
                step.label(),
                StreamTask.class,
                false,
                step.priority(),
                () -> new StreamTaskHandler(step.newInstance(), next));
    }

    @Override
    public void init(Worker worker) throws Exception {
        target.init(worker);
    }

    @Override
    public void exec(Object item) throws Exception {
        task = (StreamTask) item;
        task.emitted = false;
        try {
            target.exec(this);
        } finally {
            task = null;
        }
    }

    @Override
    public void stop(Worker worker) throws Exception {
        target.stop(worker);
    }

    @Override
    public void destroy() throws Exception {
        HandlerDefinition.destroy(target);
    }

    @Override
    public Object stream() {
        return task().source;
    }

    @Override
    public void emit(Object value) {
        task().emitted = true;
        next.accept(null, Objects.requireNonNull(value, "value"));
    }

    @Override
    public void emit(Object key, Object value) {
        task().emitted = true;
        next.accept(Objects.requireNonNull(key, "key"), Objects.requireNonNull(value, "value"));
    }

    @Override
    public void end() {
        task().ended = true;
    }

    private StreamTask task() {
        if (task == null) {
            throw new IllegalStateException("An Output can be used only during the call that received it");
        }
        return task;
    }
}
