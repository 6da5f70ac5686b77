package org.ballast.dashboard.follow;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.ballast.avro.ActivationRecord;
import org.ballast.avro.AnswerResultRecord;
import org.ballast.avro.AuctionRecord;
import org.ballast.avro.BalanceRecord;
import org.ballast.avro.CutRecord;
import org.ballast.avro.GateOutcomeRecord;
import org.ballast.avro.GateRecord;
import org.ballast.avro.ImbalanceRecord;
import org.ballast.avro.LineFlowsRecord;
import org.ballast.avro.MarginsRecord;
import org.ballast.avro.MechanismRecord;
import org.ballast.avro.NoticeRecord;
import org.ballast.avro.OfferRecord;
import org.ballast.avro.OrderResultsRecord;
import org.ballast.avro.PortfolioImbalanceRecord;
import org.ballast.avro.PositionsRecord;
import org.ballast.avro.RejectedRecord;
import org.ballast.avro.SequencerStateRecord;
import org.ballast.avro.SettingsRecord;
import org.ballast.avro.SettlementRecord;
import org.ballast.avro.StageStatusRecord;
import org.ballast.avro.TsoOfferRecord;
import org.ballast.dashboard.summary.Accounts;
import org.ballast.dashboard.summary.Cuts;
import org.ballast.dashboard.summary.Outages;
import org.ballast.model.decision.Activation;
import org.ballast.model.decision.AuctionResult;
import org.ballast.model.decision.Margin;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.decision.Notice;
import org.ballast.model.decision.Rejection;
import org.ballast.model.gate.Gate;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.gate.Timetable;
import org.ballast.model.need.Imbalance;
import org.ballast.model.position.UnitPositions;
import org.ballast.model.settings.Settings;
import org.ballast.schemas.mapping.AnswerMapping;
import org.ballast.schemas.mapping.GateMapping;
import org.ballast.schemas.mapping.LookAheadMapping;
import org.ballast.schemas.mapping.NoticeMapping;
import org.ballast.schemas.mapping.OrderMapping;
import org.ballast.schemas.mapping.ResultMapping;
import org.ballast.schemas.mapping.SettlementMapping;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topic;
import org.ballast.schemas.topic.Topics;
import org.jspecify.annotations.Nullable;

/** What the dashboard remembers of a namespace. All of it is bounded. One thread adds records while others read. */
public final class History {
    private static final int REJECTIONS_KEPT = 1000;
    private static final int NOTICES_KEPT = 1000;
    private static final int SETTLED_KEPT = 200_000;
    private static final int CUTS_KEPT = 20_000;
    private static final int GATES_AHEAD = 200;
    private static final int LONGEST_TEXT = 1000;
    private static final Pattern SOURCE = Pattern.compile("end:(.+)\\.journal-0");

    /**
     * The topics that it takes, and how many of each one's latest records are read at the start. Orders and positions
     * grow with the fleet, so that reading them all back could take hours.
     */
    static final Map<Topic<?>, Long> BACKLOG = Map.ofEntries(
            Map.entry(Topics.SETTINGS, Long.MAX_VALUE),
            Map.entry(Topics.GATES, Long.MAX_VALUE),
            Map.entry(Topics.IMBALANCES, Long.MAX_VALUE),
            Map.entry(Topics.TSO_ORDERS, Long.MAX_VALUE),
            Map.entry(Topics.CLEARING_RESULTS, Long.MAX_VALUE),
            Map.entry(Topics.MECHANISM_RESULTS, Long.MAX_VALUE),
            Map.entry(Topics.ACTIVATIONS, Long.MAX_VALUE),
            Map.entry(Topics.REJECTED, Long.MAX_VALUE),
            Map.entry(Topics.NOTICES, (long) NOTICES_KEPT),
            Map.entry(Topics.MARGINS, 100_000L),
            Map.entry(Topics.LINE_FLOWS, 10_000L),
            Map.entry(Topics.ANSWER_RESULTS, 3L * Answers.KEPT),
            Map.entry(Topics.CUTS, (long) CUTS_KEPT),
            Map.entry(Topics.SETTLEMENTS, Long.MAX_VALUE),
            Map.entry(Topics.BALANCES, Long.MAX_VALUE),
            Map.entry(Topics.PORTFOLIO_IMBALANCES, Long.MAX_VALUE),
            Map.entry(Topics.BSP_ORDERS, 2_000_000L),
            Map.entry(Topics.POSITIONS, 500_000L),
            Map.entry(Topics.ORDER_RESULTS, 100_000L),
            Map.entry(Topics.STAGE_STATUS, 2_000L),
            Map.entry(Topics.SEQUENCER_STATE, 100L));

    private final Cluster cluster;
    private final Frames frames = new Frames();
    private final Fleet fleet = new Fleet();
    private final Answers answers = new Answers();
    private final Outages outages = new Outages();
    private final Cuts cuts = new Cuts(CUTS_KEPT);
    private final Accounts accounts = new Accounts(SETTLED_KEPT);
    private final LineFlows lineFlows = new LineFlows();
    private final HourIndex settlements = new HourIndex();
    private final Map<String, List<Margin>> margins = new ConcurrentSkipListMap<>();
    private final Heartbeats heartbeats = new Heartbeats();
    private final Deque<Rejection> rejections = new ArrayDeque<>();
    private final Deque<Notice> notices = new ArrayDeque<>();
    private final AtomicLong rejected = new AtomicLong();
    private final AtomicLong version = new AtomicLong(System.currentTimeMillis());
    private volatile @Nullable Settings settings;
    private volatile Instant origin = Instant.EPOCH;
    private volatile @Nullable Gate lastGate;
    private volatile @Nullable String source;
    private volatile boolean live = true;
    private volatile Instant sequenced = Instant.EPOCH;

    History(Cluster cluster) {
        this.cluster = cluster;
    }

    void add(Topic<?> topic, ConsumerRecord<String, byte[]> record) {
        Object value = cluster.decode(topic, record.value());
        if (value instanceof StageStatusRecord beat) {
            heartbeats.add(beat);
        } else if (value instanceof SequencerStateRecord state) {
            live = !state.getSource().containsKey("taken");
            sequenced = state.getTime();
            state.getSource().keySet().stream()
                    .map(SOURCE::matcher)
                    .filter(Matcher::matches)
                    .forEach(key -> source = key.group(1));
        } else {
            if (value instanceof PositionsRecord published) {
                UnitPositions positions = ResultMapping.positions(published);
                fleet.add(positions, record.partition(), Range.of(record));
                if (settings != null) {
                    outages.add(positions, settings.grid());
                }
            } else if (value instanceof LineFlowsRecord flows) {
                lineFlows.add(flows, Range.of(record));
            } else if (value instanceof AnswerResultRecord result) {
                answers.add(AnswerMapping.result(result));
            } else if (value instanceof CutRecord cut) {
                cuts.add(SettlementMapping.cut(cut));
            } else if (value instanceof SettlementRecord unit) {
                settlements.add(unit.getStart(), 0, Range.of(record));
                accounts.add(SettlementMapping.unit(unit));
            } else if (value instanceof BalanceRecord area) {
                accounts.add(SettlementMapping.area(area));
            } else if (value instanceof PortfolioImbalanceRecord portfolio) {
                accounts.add(SettlementMapping.portfolio(portfolio));
            } else if (value instanceof SettingsRecord given) {
                origin = settings == null ? given.getSince() : origin;
                settings = GateMapping.settings(given.getGiven());
            } else if (value instanceof NoticeRecord notice) {
                keep(NoticeMapping.notice(notice));
            } else if (value instanceof RejectedRecord refused) {
                reject(ResultMapping.rejection(refused));
            } else {
                addToFrame(value, topic, Range.of(record));
            }
            version.incrementAndGet();
        }
    }

    private void addToFrame(Object value, Topic<?> topic, Range range) {
        if (value instanceof OfferRecord offer) {
            frames.mark(frameId(offer.getGate()), topic, range);
            if (!offer.getOutside()) {
                fleet.meet(offer.getOwner(), offer.getZone());
            }
        } else if (value instanceof TsoOfferRecord offer) {
            frames.mark(frameId(offer.getGate()), topic, range);
        } else if (value instanceof OrderResultsRecord results) {
            frames.mark(frameId(results.getGate()), topic, range);
        } else if (value instanceof MarginsRecord found) {
            frames.mark(frameId(found.getGate()), topic, range);
            margins.put(found.getArea(), LookAheadMapping.margins(found.getSteps()));
        } else if (value instanceof ActivationRecord record) {
            Activation activation = ResultMapping.activation(record);
            frames.mark(Gate.frameId(activation.process(), activation.frameStart()), topic, range)
                    .add(activation);
            if (record.getAnswerBy() != null) {
                answers.await(activation.id(), record.getAnswerBy());
            }
            if (activation.movesUnit()) {
                fleet.add(activation);
            }
        } else if (value instanceof ImbalanceRecord record) {
            Imbalance imbalance = OrderMapping.imbalance(record);
            frames.frame(imbalance.gate()).add(imbalance);
        } else if (value instanceof AuctionRecord record) {
            AuctionResult result = ResultMapping.auction(record, List.of(), List.of());
            frames.frame(result.gate()).add(result);
        } else if (value instanceof MechanismRecord record) {
            MechanismResult result = ResultMapping.mechanism(record, List.of());
            frames.frame(result.gate()).add(result);
        } else if (value instanceof GateOutcomeRecord record) {
            GateOutcome outcome = GateMapping.outcome(record);
            Gate gate = outcome.gate();
            if (gate.isDecision() || gate.kind() == Gate.Kind.BSP) {
                frames.frame(gate).add(outcome);
            }
            lastGate = gate;
        }
    }

    public static String frameId(GateRecord gate) {
        return GateMapping.gate(gate).frameId();
    }

    private synchronized void reject(Rejection rejection) {
        rejections.addFirst(
                new Rejection(rejection.arrival(), rejection.topic(), cut(rejection.key()), cut(rejection.reason())));
        if (rejected.incrementAndGet() > REJECTIONS_KEPT) {
            rejections.removeLast();
        }
    }

    private synchronized void keep(Notice notice) {
        notices.addFirst(new Notice(notice.time(), notice.kind(), notice.subject(), cut(notice.detail())));
        if (notices.size() > NOTICES_KEPT) {
            notices.removeLast();
        }
    }

    private static String cut(String text) {
        return text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) + "..." : text;
    }

    public Cluster cluster() {
        return cluster;
    }

    public Frames frames() {
        return frames;
    }

    public Fleet fleet() {
        return fleet;
    }

    public Answers answers() {
        return answers;
    }

    public Outages outages() {
        return outages;
    }

    public LineFlows lineFlows() {
        return lineFlows;
    }

    public Cuts cuts() {
        return cuts;
    }

    public Accounts accounts() {
        return accounts;
    }

    /** Where the payments of each hour lie. */
    public HourIndex settlements() {
        return settlements;
    }

    /** By area, those that the mechanism published last. */
    public Map<String, List<Margin>> margins() {
        return Collections.unmodifiableMap(margins);
    }

    public Heartbeats heartbeats() {
        return heartbeats;
    }

    /** The latest ones, newest first. */
    public synchronized List<Rejection> rejections() {
        return List.copyOf(rejections);
    }

    /** The latest ones, newest first. */
    public synchronized List<Notice> notices() {
        return List.copyOf(notices);
    }

    /** How many rejections there have been in all. */
    public long rejected() {
        return rejected.get();
    }

    /** Changes whenever anything but a heartbeat has come, and is not met again after a restart. */
    public long version() {
        return version.get();
    }

    /** Those in force; null until the sequencer has started. */
    public @Nullable Settings settings() {
        return settings;
    }

    /** The market time at which the journal begins. */
    public Instant origin() {
        return origin;
    }

    /** The next gates of the timetable in force, enough to hold each kind; from its first if none is given. */
    public List<Gate> gatesAfter(@Nullable Gate gate) {
        if (settings == null) {
            return List.of();
        }
        var timetable = new Timetable(settings, origin);
        return Stream.iterate(timetable.after(gate), Optional::isPresent, next -> timetable.after(next.orElseThrow()))
                .limit(GATES_AHEAD)
                .map(Optional::orElseThrow)
                .toList();
    }

    /** The last gate that has an outcome. */
    public @Nullable Gate lastGate() {
        return lastGate;
    }

    /** The namespace that this one replays, if any. */
    public @Nullable String source() {
        return source;
    }

    /** False for a run or a replay, whose sequencer takes no more input. */
    public boolean isLive() {
        return live;
    }

    /** The latest market time that the sequencer has journalled or reported. */
    public Instant marketTime() {
        return Stream.concat(
                        Stream.of(origin, sequenced),
                        heartbeats.instances(Instant.now()).stream()
                                .filter(each -> each.stage().equals("sequencer") && each.isRunning())
                                .flatMap(each -> Stream.ofNullable(each.marketTime())))
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }
}
