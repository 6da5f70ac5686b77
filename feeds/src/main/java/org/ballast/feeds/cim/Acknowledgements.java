package org.ballast.feeds.cim;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.model.admission.OrderRules;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Fault;
import org.ballast.model.input.Input;
import org.ballast.model.order.Order;
import org.ballast.model.order.OutsideOrders;
import org.ballast.model.settings.Settings;
import org.jspecify.annotations.Nullable;

/** Collects what becomes of the market documents in one delivery of files, and tells each sender. */
public final class Acknowledgements {
    private final @Nullable Path folder;
    private final Map<FeedFile, Verdict> verdicts = new LinkedHashMap<>();
    private int files;

    /** @param folder null if none is to be written */
    public Acknowledgements(@Nullable Path folder) {
        this.folder = folder;
    }

    /** Notes what has come, before anything can refuse it. An acknowledgement is not acknowledged. */
    public void expect(List<FeedFile> all, Predicate<FeedFile> isDocument) {
        files = all.size();
        for (FeedFile file : folder == null
                ? List.<FeedFile>of()
                : all.stream().filter(isDocument).toList()) {
            try {
                Element header = DocumentStream.header(file);
                if (!Document.kind(header).equals("Acknowledgement")) {
                    verdicts.put(file, new Verdict(file, header));
                }
            } catch (BadInputException unreadable) {
                verdicts.put(file, new Verdict(file, null));
            }
        }
    }

    public boolean isEmpty() {
        return verdicts.isEmpty();
    }

    Verdict of(FeedFile file) {
        return Optional.ofNullable(verdicts.get(file)).orElseGet(() -> new Verdict(file, null));
    }

    /** Notes the orders that are sent but that the running system is sure to refuse, as they arrive no earlier than this. */
    public void foresee(List<Input> inputs, Instant arrival, Settings settings) {
        for (Input input : inputs) {
            if (input instanceof OutsideOrders batch) {
                List<Fault> ofBatch = OrderRules.check(batch, settings);
                for (Order order : batch.orders()) {
                    (ofBatch.isEmpty()
                                    ? OrderRules.check(order, batch.market(settings), arrival, order.start(), settings)
                                    : ofBatch)
                            .forEach(fault -> verdicts.values()
                                    .forEach(verdict -> verdict.rejectOrder(order.id(), fault.cause())));
                }
            }
        }
    }

    /** Notes that nothing of the delivery was taken. */
    public void refuse(List<Fault> faults) {
        verdicts.values().forEach(verdict -> verdict.refuse(faults, files == 1));
    }

    public void write(Instant now) throws IOException {
        for (Verdict verdict : verdicts.values()) {
            verdict.write(requireNonNull(folder), now);
        }
    }
}
