package org.ballast.feeds.cim;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.intake.Roster;
import org.ballast.model.order.Link;
import org.ballast.model.order.Order;
import org.ballast.model.series.Segment;
import org.ballast.model.time.Grid;

/**
 * Says which bid in force a document's bid replaces, and names bids and groups so that no two share a name. An mRID
 * belongs to its sender, and a sender may use it again once the time of its bid has come.
 */
final class BidNames {
    /** Other senders are sure to count from 1 as well, though their documents may never be read with this one. */
    private static final Pattern NUMBER = Pattern.compile("\\d{1,6}");

    private static final int TIME_LENGTH = Instant.EPOCH.toString().length();

    private final Map<String, Bid> bids;
    private final Map<String, NavigableMap<Instant, Set<String>>> idsByMridAndEnd = new HashMap<>();
    private final Map<String, String> senderByGroup = new HashMap<>();

    /** @param bids those in force, by id, each of which is also {@link #note noted} */
    BidNames(Map<String, Bid> bids) {
        this.bids = bids;
    }

    void note(Bid bid) {
        idsByMridAndEnd
                .computeIfAbsent(bid.mrid(), mrid -> new TreeMap<>())
                .computeIfAbsent(bid.end(), end -> new TreeSet<>())
                .add(bid.id());
        bid.groups()
                .forEach(group -> senderByGroup.putIfAbsent(
                        group, bid.origin() == null ? "" : bid.origin().sender()));
    }

    /** A document's bids, each under the id of the bid that it replaces, or else under a new one. */
    List<Bid> name(List<Bid> arriving, Document document, Intake intake) {
        var ids = new String[arriving.size()];
        var taken = new HashSet<String>();
        for (boolean moving : List.of(false, true)) {
            for (int i = 0; i < ids.length; i++) {
                if (ids[i] == null) {
                    Bid bid = arriving.get(i);
                    String id = replaced(bid, document, moving, taken, intake)
                            .orElseGet(() -> moving ? fresh(bid, document, taken) : "");
                    if (!id.isEmpty()) {
                        ids[i] = id;
                        taken.add(id);
                    }
                }
            }
        }
        var own = new HashMap<String, List<Bid>>();
        for (int i = 0; i < ids.length; i++) {
            own.computeIfAbsent(arriving.get(i).mrid(), mrid -> new ArrayList<>())
                    .add(renamed(arriving.get(i), ids[i], document, UnaryOperator.identity()));
        }
        return IntStream.range(0, ids.length)
                .mapToObj(i -> renamed(
                        arriving.get(i),
                        ids[i],
                        document,
                        mrid -> earlier(mrid, arriving.get(i), own.getOrDefault(mrid, List.of()), document)))
                .toList();
    }

    /** Whether two bids with one mRID can be versions of one bid. A download has the bids of many, under numbers of its own. */
    static boolean areAlike(Bid old, Bid bid, Document document) {
        Bid.Origin was = old.origin();
        Bid.Origin is = requireNonNull(bid.origin());
        if (was != null
                && (!was.sender().equals(is.sender())
                        || (!was.provider().equals(is.provider())
                                && !was.provider().isEmpty()
                                && !is.provider().isEmpty()))) {
            return false;
        } else if (old.orders().isEmpty() || bid.orders().isEmpty()) {
            return true;
        }
        Order one = old.orders().get(0);
        Order other = bid.orders().get(0);
        return one.party() == other.party()
                && (!document.download()
                        || isRevision(old, document)
                        || (old.process() == bid.process()
                                && one.zone().equals(other.zone())
                                && one.direction() == other.direction()));
    }

    private static boolean isRevision(Bid old, Document document) {
        return document.revision() > 1
                && old.origin() != null
                && old.origin().document().equals(document.key());
    }

    /** The bid of the same time; or with {@code moving}, one that the document covers or that is still to come. */
    private Optional<String> replaced(Bid bid, Document document, boolean moving, Set<String> taken, Intake intake) {
        Segment period = document.period().orElse(new Segment(bid.start(), bid.end(), 0));
        Instant since = document.revision() > 1
                ? Instant.MIN
                : Collections.min(List.of(bid.start(), period.start(), document.createdAt()));
        for (Bid old : namesakes(bid.mrid(), since)
                .filter(old -> !taken.contains(old.id()) && areAlike(old, bid, document))
                .toList()) {
            Instant made = Instant.ofEpochMilli(Math.max(old.createdAt(), bid.createdAt()));
            if (moving
                    ? old.overlaps(period.start(), period.end()) || isRevision(old, document)
                    : old.overlaps(bid.start(), bid.end())) {
                return Optional.of(old.id());
            } else if (moving
                    && !document.download()
                    && made.isBefore((old.createdAt() > bid.createdAt() ? bid : old).start())) {
                intake.warn(
                        document.name(),
                        "moves a bid of the same mRID from a time outside its own period",
                        bid.mrid() + " from " + old.start());
                return Optional.of(old.id());
            }
        }
        return Optional.empty();
    }

    private Stream<Bid> namesakes(String mrid, Instant endingAfter) {
        return idsByMridAndEnd
                .getOrDefault(mrid, Collections.emptyNavigableMap())
                .tailMap(endingAfter, false)
                .values()
                .stream()
                .flatMap(Set::stream)
                .map(id -> requireNonNull(bids.get(id)));
    }

    private String fresh(Bid bid, Document document, Set<String> taken) {
        String usual = usual(bid.mrid(), document);
        Bid holder = bids.get(usual);
        boolean another = holder != null
                && holder.origin() != null
                && !holder.origin().sender().equals(document.sender());
        String owned = another ? qualified(bid.mrid(), document) : usual;
        return Stream.concat(
                        Stream.of(owned, owned + "#" + bid.start()),
                        Stream.iterate(2, n -> n + 1).map(n -> owned + "#" + bid.start() + "#" + n))
                .filter(id -> !bids.containsKey(id) && !taken.contains(id))
                .findFirst()
                .orElseThrow();
    }

    /** The id of the sender's last bid with an mRID that starts before a bid, whether it is known or not. */
    private String earlier(String mrid, Bid bid, List<Bid> inDocument, Document document) {
        Instant since = bid.orders().isEmpty() ? Instant.MIN : bid.start().minus(Duration.ofDays(1));
        return Stream.concat(inDocument.stream(), namesakes(mrid, since))
                .filter(other ->
                        other.origin() == null || other.origin().sender().equals(document.sender()))
                .filter(other -> other.start().isBefore(bid.start()))
                .max(Comparator.comparing(Bid::start))
                .map(Bid::id)
                .orElseGet(() -> bids.containsKey(mrid) ? qualified(mrid, document) : usual(mrid, document));
    }

    /** The ids of the orders of the bid that a response names by its mRID, which a bid of several steps has for a span. */
    List<String> orders(String mrid, Instant start, Instant end, Document response, Roster roster) {
        List<String> remembered = namesakes(mrid, start)
                .filter(bid -> bid.origin() == null
                        || List.of(bid.origin().sender(), bid.origin().provider())
                                .contains(response.sender()))
                .flatMap(bid -> bid.orders().stream())
                .filter(order -> order.start().isBefore(end) && order.end().isAfter(start))
                .map(Order::id)
                .distinct()
                .toList();
        if (!remembered.isEmpty()) {
            return remembered;
        }
        String usual = bids.containsKey(mrid)
                        && namesakes(mrid, Instant.MIN)
                                .noneMatch(bid -> bid.origin() == null
                                        || bid.origin().sender().equals(response.sender()))
                ? qualified(mrid, response)
                : usual(mrid, response);
        // The bid was not read with this memory, but the system may know the names of its steps.
        List<String> steps = roster.orders().stream()
                .filter(id -> id.startsWith(usual + "@") || id.startsWith(usual + "#"))
                .filter(id -> isStepWithin(
                        id.substring(id.length() - Math.min(id.length(), TIME_LENGTH)), start, end, roster))
                .toList();
        return steps.isEmpty() ? List.of(usual) : steps;
    }

    private static boolean isStepWithin(String time, Instant start, Instant end, Roster roster) {
        Grid grid = roster.grid();
        return IntStream.range(grid.floor(start), grid.ceil(end))
                .anyMatch(step -> grid.start(step).toString().equals(time));
    }

    private Bid renamed(Bid bid, String id, Document document, UnaryOperator<String> earlier) {
        return new Bid(
                id,
                bid.process(),
                bid.createdAt(),
                bid.orders().stream()
                        .map(order -> new Order(
                                id + order.id().substring(bid.id().length()),
                                order.party(),
                                order.unit(),
                                order.zone(),
                                order.direction(),
                                order.kind(),
                                order.block(),
                                order.fragment(),
                                order.start(),
                                order.end(),
                                order.minMw(),
                                order.maxMw(),
                                order.price(),
                                order.status(),
                                true,
                                order.direct()))
                        .toList(),
                bid.available(),
                bid.block(),
                group("exclusive:", bid.exclusive(), document),
                bid.exclusionSets(),
                group("multipart:", bid.multipart(), document),
                group("inclusive:", bid.inclusive(), document),
                bid.links().stream()
                        .map(link -> new Link(
                                id,
                                earlier.apply(link.earlierOrder()),
                                link.whenActivated(),
                                link.enables(),
                                link.counts()))
                        .toList(),
                bid.origin(),
                bid.technical());
    }

    private String group(String kind, String name, Document document) {
        String owner = senderByGroup.get(kind + name);
        if (name.isEmpty() || (owner != null && (owner.isEmpty() || owner.equals(document.sender())))) {
            return name;
        }
        boolean countedAnew = document.download() && NUMBER.matcher(name).matches();
        return (owner == null ? usual(name, document) : qualified(name, document))
                + document.period()
                        .filter(period -> countedAnew)
                        .map(period -> "#" + period.start())
                        .orElse("");
    }

    private static String usual(String name, Document document) {
        return NUMBER.matcher(name).matches() && !document.sender().equals(Code.OWN.text())
                ? qualified(name, document)
                : name;
    }

    private static String qualified(String name, Document document) {
        return document.sender().isEmpty() ? name : document.sender() + "/" + name;
    }
}
