package io.threadload.core.internal.worker;

import io.threadload.core.internal.call.Call;
import io.threadload.core.internal.outcome.Outcome;
import java.util.List;

/** Gives an entry to every handler of the worker that takes it, in order. */
final class Dispatcher implements Call {
    private final HandlerRunner[] handlers;

    static Call of(List<HandlerRunner> handlers) {
        return handlers.size() == 1 ? handlers.get(0) : new Dispatcher(handlers);
    }

    private Dispatcher(List<HandlerRunner> handlers) {
        this.handlers = handlers.toArray(HandlerRunner[]::new);
    }

    @Override
    public Outcome call(Object entry) {
        Outcome outcome = handlers[0].deliver(entry, 0);
        for (int i = 1; i < handlers.length && outcome.kind() != Outcome.Kind.HANDED_BACK; i++) {
            outcome = outcome.and(handlers[i].deliver(entry, 0));
        }
        return outcome;
    }
}
