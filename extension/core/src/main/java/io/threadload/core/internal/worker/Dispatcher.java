package io.threadload.core.internal.worker;

import io.threadload.core.internal.call.Call;
import io.threadload.core.internal.outcome.Outcome;
import java.util.List;

/** Gives an entry to every handler of the worker that takes it, in order. */
record Dispatcher(List<HandlerRunner> handlers) implements Call {

    static Call of(List<HandlerRunner> handlers) {
        return handlers.size() == 1 ? handlers.get(0) : new Dispatcher(handlers);
    }

    @Override
    public Outcome call(Object entry) {
        Outcome outcome = handlers.get(0).call(entry);
        for (int i = 1; i < handlers.size() && outcome.type() != Outcome.Type.HANDED_BACK; i++) {
            outcome = outcome.and(handlers.get(i).call(entry));
        }
        return outcome;
    }
}
