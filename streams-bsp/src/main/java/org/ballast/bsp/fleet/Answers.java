package org.ballast.bsp.fleet;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.ballast.model.answer.Answer;
import org.ballast.model.answer.AnswerResult;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.Notice;
import org.ballast.model.gate.Gate;
import org.ballast.model.order.Order;
import org.ballast.model.settings.Settings;

/** X3: what providers say to the activations of a partition's units. Those of outside orders are kept by every partition, and told by the first. */
final class Answers {
    private final Saved.Store store;
    private final int partition;

    /** By unit, and then by the id of the first activation. */
    private final NavigableMap<String, Saved.Sent> open = new TreeMap<>();

    Answers(Saved.Store store, int partition) {
        this.store = store;
        this.partition = partition;
    }

    void restore(Saved.Sent saved) {
        open.put(key(saved), saved);
    }

    void await(List<Activation> activations, Instant answerBy) {
        Activation first = activations.get(0);
        save(new Saved.Sent(
                first.outside() ? "" : first.unit(),
                answerBy,
                activations.stream()
                        .map(activation -> new Saved.Awaited(
                                activation.madeFor(activation.purpose(), ""), Saved.Awaited.State.AWAITED, ""))
                        .toList()));
    }

    /** A provider may become unavailable at any time before the activation ends. What is cut stays cut. */
    void take(Answer answer, Instant arrival, Settings settings, FleetOutputs out) {
        String name = answer.unit().orElse("");
        String loss = "names no activation that is still to be delivered";
        for (Saved.Sent before : List.copyOf(of(name))) {
            boolean late = arrival.isAfter(before.answerBy());
            Saved.Sent sent = late ? silence(before, arrival, settings, out) : before;
            var after = new ArrayList<>(sent.activations());
            for (int i = 0; i < after.size(); i++) {
                Activation activation = after.get(i).activation();
                if (!answer.isTo(activation) || activation.end().isBefore(arrival)) {
                    continue;
                }
                boolean accepts = answer.status() == Answer.Status.ACCEPTED;
                if (!isRefused(after.get(i))) {
                    after.set(
                            i,
                            accepts
                                    ? new Saved.Awaited(activation, Saved.Awaited.State.STANDS, "")
                                    : new Saved.Awaited(
                                            activation,
                                            Saved.Awaited.State.TO_CUT,
                                            "X3: its provider is unavailable"
                                                    + (answer.reason().isBlank() ? "" : ": " + answer.reason())));
                    tell(
                            sent,
                            after.get(i),
                            arrival,
                            accepts ? AnswerResult.Status.ACCEPTED : AnswerResult.Status.UNAVAILABLE,
                            late,
                            answer.reason(),
                            out);
                    loss = "";
                } else if (!loss.isEmpty()) {
                    loss = accepts ? "accepts an activation that already counts as unavailable" : "";
                }
            }
            if (!after.equals(before.activations())) {
                save(new Saved.Sent(name, sent.answerBy(), after));
            }
        }
        if (!loss.isEmpty() && tells(name)) {
            out.notice(new Notice(
                    arrival,
                    Notice.Kind.ANSWER_LOST,
                    name.isEmpty() && !answer.order().isEmpty()
                            ? answer.order()
                            : answer.unit().orElse(answer.activation()),
                    "an answer to " + answer.activation() + answer.order() + " changed nothing: it " + loss));
        }
    }

    /**
     * Notes the silences up to a gate, and forgets what has ended by it.
     *
     * @param cut told of each activation that is now to be cut, and why, in order of time
     */
    void close(Gate gate, Settings settings, BiConsumer<Activation, String> cut, FleetOutputs out) {
        var refused = new ArrayList<Saved.Awaited>();
        for (Saved.Sent before : List.copyOf(open.values())) {
            Saved.Sent sent =
                    gate.time().isBefore(before.answerBy()) ? before : silence(before, gate.time(), settings, out);
            sent = replace(sent, Saved.Awaited.State.TO_CUT, each -> {
                refused.add(each);
                return new Saved.Awaited(each.activation(), Saved.Awaited.State.CUT, "");
            });
            if (gate.kind() == Gate.Kind.STEP_END
                    && sent.activations().stream()
                            .noneMatch(each -> each.activation().end().isAfter(gate.time()))) {
                String key = key(sent);
                open.remove(key);
                store.put("sent/" + key, null);
            } else if (!sent.equals(before)) {
                save(sent);
            }
        }
        refused.sort(Comparator.comparing(each -> each.activation().start()));
        refused.forEach(each -> cut.accept(each.activation(), each.cause()));
    }

    /** Whether the provider of an outside bid's unit is unavailable for some of the bid's time. */
    boolean refuses(Order bid) {
        return !bid.unit().isEmpty()
                && of("").stream()
                        .flatMap(sent -> sent.activations().stream())
                        .filter(Answers::isRefused)
                        .map(Saved.Awaited::activation)
                        .anyMatch(refused -> refused.unit().equals(bid.unit())
                                && refused.start().isBefore(bid.end())
                                && refused.end().isAfter(bid.start()));
    }

    /** What was settled before its answer was due stands, whatever silence counts as. */
    private Saved.Sent silence(Saved.Sent sent, Instant now, Settings settings, FleetOutputs out) {
        return replace(sent, Saved.Awaited.State.AWAITED, each -> {
            Saved.Awaited silent = settings.answers().onSilence() == Answer.Status.ACCEPTED
                            || each.activation().end().isBefore(now)
                    ? new Saved.Awaited(each.activation(), Saved.Awaited.State.STANDS, "")
                    : new Saved.Awaited(
                            each.activation(),
                            Saved.Awaited.State.TO_CUT,
                            "X3: no answer came in time, which counts as unavailable");
            tell(sent, silent, now, AnswerResult.Status.SILENT, false, "", out);
            return silent;
        });
    }

    private static Saved.Sent replace(Saved.Sent sent, Saved.Awaited.State state, UnaryOperator<Saved.Awaited> change) {
        return !any(sent, state)
                ? sent
                : new Saved.Sent(
                        sent.name(),
                        sent.answerBy(),
                        sent.activations().stream()
                                .map(each -> each.state() == state ? change.apply(each) : each)
                                .toList());
    }

    private static boolean any(Saved.Sent sent, Saved.Awaited.State state) {
        for (int i = 0; i < sent.activations().size(); i++) {
            if (sent.activations().get(i).state() == state) {
                return true;
            }
        }
        return false;
    }

    private static boolean isRefused(Saved.Awaited awaited) {
        return awaited.state() == Saved.Awaited.State.TO_CUT || awaited.state() == Saved.Awaited.State.CUT;
    }

    private void tell(
            Saved.Sent sent,
            Saved.Awaited awaited,
            Instant time,
            AnswerResult.Status status,
            boolean late,
            String reason,
            FleetOutputs out) {
        Activation activation = awaited.activation();
        if (tells(sent.name())) {
            out.answered(new AnswerResult(
                    activation.id(),
                    activation.unit(),
                    activation.start(),
                    time,
                    status,
                    late,
                    !isRefused(awaited),
                    reason));
        }
    }

    private boolean tells(String name) {
        return partition == 0 || !name.isEmpty();
    }

    /** Names hold no control character. */
    private Collection<Saved.Sent> of(String name) {
        return open.subMap(name + '\t', name + '\n').values();
    }

    private static String key(Saved.Sent sent) {
        return sent.name() + '\t' + sent.activations().get(0).activation().id();
    }

    private void save(Saved.Sent sent) {
        String key = key(sent);
        open.put(key, sent);
        store.put("sent/" + key, sent);
    }
}
