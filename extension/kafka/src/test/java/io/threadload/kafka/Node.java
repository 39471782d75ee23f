package io.threadload.kafka;

import io.threadload.Handler;
import io.threadload.ThreadLoad;
import io.threadload.Undelivered;
import io.threadload.core.internal.engine.ManagedPool;
import io.threadload.core.internal.engine.PoolSpec;
import io.threadload.core.internal.kind.Environment;
import io.threadload.core.internal.kind.Kinds;
import io.threadload.core.internal.kind.PreparedKind;
import io.threadload.core.internal.settings.Mistakes;
import io.threadload.core.internal.settings.Written;
import io.threadload.core.internal.worker.HandlerDefinition;
import io.threadload.core.internal.worker.ThreadSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** One instance of an application with one Kafka pool, held as a container holds it, so that health and lag can be read. */
record Node<T>(ThreadLoad<T> pool, ManagedPool managed) {
    /**
     * @param handler null for an instance that only publishes
     * @param settings each as {@code key=value}; a later one wins
     */
    @SuppressWarnings("unchecked")
    static <T> Node<T> start(
            String name, Class<T> type, Handler<T> handler, Consumer<Undelivered> listener, List<String> settings) {
        Map<String, Written> written = new HashMap<>();
        for (String setting : settings) {
            String[] pair = setting.split("=", 2);
            written.put(pair[0], new Written("threadload." + name + "." + pair[0], pair[1], false));
        }
        List<HandlerDefinition> handlers =
                handler == null ? List.of() : List.of(new HandlerDefinition("handler", type, false, 0, () -> handler));
        ClassLoader loader = Node.class.getClassLoader();
        Mistakes mistakes = new Mistakes();
        Optional<PreparedKind> prepared = Kinds.load(loader, Environment.of(List.of(), Optional::empty))
                .prepare(name, "kafka", type, handler == null ? List.of() : List.of(type), written, mistakes);
        mistakes.raise(IllegalArgumentException::new);
        PreparedKind kind = prepared.orElseThrow();
        ThreadSource threads = ThreadSource.daemons(loader);
        ManagedPool managed = kind.create(new PoolSpec(
                kind.settings(), handlers, List.of(), List.of(), threads, null, listener, null, null, null));
        managed.start();
        return new Node<>((ThreadLoad<T>) managed.facade(), managed);
    }

    long lag() {
        return managed.gauges().get("lag").getAsLong();
    }

    long handled() {
        return pool.stats().handled();
    }

    String illness() {
        return managed.healthProblem().orElse("");
    }
}
