package org.ballast.settlement.book;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.settlement.StepFact;

/** All that is known of one step. Each fact has a key, under which it is merged with earlier ones and stored. */
final class StepAccount {
    private final SortedMap<String, List<StepFact>> facts = new TreeMap<>();

    /** Takes a fact in, and returns its key. */
    String add(StepFact fact) {
        String key = key(fact);
        List<StepFact> held = at(key);
        if (fact instanceof StepFact.Power more && !held.isEmpty() && held.get(0) instanceof StepFact.Power sum) {
            facts.put(
                    key,
                    List.of(new StepFact.Power(
                            sum.start(),
                            sum.zone(),
                            sum.portfolio(),
                            sum.planKw() + more.planKw(),
                            sum.actualKw() + more.actualKw())));
        } else if (fact instanceof StepFact.Import bought) {
            facts.put(key, Stream.concat(held.stream(), Stream.of(bought)).toList());
        } else if (fact instanceof StepFact.ImportCut cut) {
            facts.put(key, cut(held, cut.mw()));
        } else {
            facts.put(key, List.of(fact));
        }
        return key;
    }

    /** R3: a cut takes back the latest exchanges that went the other way. */
    private static List<StepFact> cut(List<StepFact> imports, double mw) {
        var left = new ArrayList<>(imports);
        double rest = mw;
        for (int i = left.size() - 1; i >= 0; i--) {
            if (left.get(i) instanceof StepFact.Import bought && bought.mw() * rest < 0) {
                double taken = Amounts.offset(bought.mw(), rest);
                left.set(
                        i,
                        new StepFact.Import(
                                bought.start(), bought.zone(), Amounts.power(bought.mw() + taken), bought.price()));
                rest = Amounts.power(rest - taken);
            }
        }
        return left;
    }

    private static String key(StepFact fact) {
        if (fact instanceof StepFact.Power power) {
            return "power/" + power.zone().length() + "/" + power.zone() + power.portfolio();
        } else if (fact instanceof StepFact.Delivery unit) {
            return "unit/" + unit.unit();
        } else if (fact instanceof StepFact.OutsideBid bid) {
            return "bid/" + bid.bid().activation().id();
        } else if (fact instanceof StepFact.ScheduledPrice price) {
            return "price/" + price.zone();
        } else if (fact instanceof StepFact.Zone zone) {
            return "zone/" + zone.zone();
        } else if (fact instanceof StepFact.Import bought) {
            return "import/" + bought.zone();
        } else if (fact instanceof StepFact.ImportCut cut) {
            return "import/" + cut.zone();
        }
        return fact instanceof StepFact.Offers offers
                ? "offers/" + offers.best().zone()
                : "closed";
    }

    List<StepFact> at(String key) {
        return facts.getOrDefault(key, List.of());
    }

    void restore(List<StepFact> stored) {
        facts.put(key(stored.get(0)), stored);
    }

    Set<String> keys() {
        return facts.keySet();
    }

    /** In the order of their keys. */
    <T extends StepFact> Stream<T> all(Class<T> kind) {
        return facts.values().stream()
                .flatMap(List::stream)
                .filter(kind::isInstance)
                .map(kind::cast);
    }

    /** The marker of its end, once that has come. */
    Optional<StepFact.Closed> closed() {
        return at("closed").stream().map(StepFact.Closed.class::cast).findFirst();
    }
}
