package io.threadload.core.internal.container.call;

import io.threadload.Handler;
import io.threadload.Worker;
import io.threadload.core.internal.worker.HandlerDefinition;
import io.threadload.spi.Action;

/** A decorator that puts a fresh request scope around each call of a handler. It is stacked only where one is wanted. */
record InRequestScope(Handler<Object> handler, Beans beans) implements HandlerDefinition.Instance {
    @Override
    public void init(Worker worker) throws Exception {
        inScope(() -> handler.init(worker));
    }

    @Override
    public void exec(Object item) throws Exception {
        inScope(() -> handler.exec(item));
    }

    @Override
    public void stop(Worker worker) throws Exception {
        inScope(() -> handler.stop(worker));
    }

    @Override
    public void destroy() throws Exception {
        inScope(() -> HandlerDefinition.destroy(handler));
    }

    private void inScope(Action call) throws Exception {
        Runnable end = beans.beginRequest();
        try {
            call.run();
        } finally {
            end.run();
        }
    }
}
