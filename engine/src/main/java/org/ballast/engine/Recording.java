package org.ballast.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.ballast.model.decision.ForwardingOutputs;
import org.ballast.model.decision.Outputs;

/** Everything that a run published, in its order. */
final class Recording extends ForwardingOutputs {
    private final List<Object> results = new ArrayList<>();
    private final List<Consumer<Outputs>> deliveries = new ArrayList<>();

    @Override
    protected void forward(Object result, Consumer<Outputs> delivery) {
        results.add(result);
        deliveries.add(delivery);
    }

    <T> Stream<T> all(Class<T> kind) {
        return results.stream().filter(kind::isInstance).map(kind::cast);
    }

    void playTo(Outputs out) {
        deliveries.forEach(delivery -> delivery.accept(out));
    }
}
