package io.threadload.core.internal.container.call;

import java.lang.constant.ConstantDescs;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.NullUnmarked;

/**
 * Calls a method handle as fast as compiled code calls a method. The JIT compiler inlines only a handle that is a constant, so
 * each handle gets a hidden copy of this class, with that handle in its static field. A copy is unloaded once it is unused.
 */
@NullUnmarked
final class ConstantTarget implements MethodCall.Target {
    /** The original class has none, and is never used itself. */
    private static final MethodHandle HANDLE = classData();

    private static MethodHandle classData() {
        try {
            return MethodHandles.classData(MethodHandles.lookup(), ConstantDescs.DEFAULT_NAME, MethodHandle.class);
        } catch (IllegalAccessException e) {
            throw new LinkageError("A class has full access to itself", e);
        }
    }

    @Override
    public Object invoke(Object bean, Object item, Object state, Object worker, Object output, Object[] injected)
            throws Throwable {
        return (Object) HANDLE.invokeExact(bean, item, state, worker, output, injected);
    }
}
