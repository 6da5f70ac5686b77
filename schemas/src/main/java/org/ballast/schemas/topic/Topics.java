package org.ballast.schemas.topic;

import static org.ballast.schemas.topic.Topic.Retention.DAY;
import static org.ballast.schemas.topic.Topic.Retention.FOREVER;
import static org.ballast.schemas.topic.Topic.Retention.HOUR;
import static org.ballast.schemas.topic.Topic.Retention.LATEST_BY_KEY;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.kafka.common.utils.Utils;
import org.ballast.avro.ActivationRecord;
import org.ballast.avro.AnswerRecord;
import org.ballast.avro.AnswerResultRecord;
import org.ballast.avro.AreaShareRecord;
import org.ballast.avro.AuctionRecord;
import org.ballast.avro.BalanceRecord;
import org.ballast.avro.CutRecord;
import org.ballast.avro.GateOutcomeRecord;
import org.ballast.avro.GridRecord;
import org.ballast.avro.GridShareRecord;
import org.ballast.avro.ImbalanceRecord;
import org.ballast.avro.JournalRecord;
import org.ballast.avro.LineFlowsRecord;
import org.ballast.avro.MarginsRecord;
import org.ballast.avro.MechanismRecord;
import org.ballast.avro.NoticeRecord;
import org.ballast.avro.OfferRecord;
import org.ballast.avro.OrderResultsRecord;
import org.ballast.avro.OutsideOrdersRecord;
import org.ballast.avro.PlaceRecord;
import org.ballast.avro.PortfolioImbalanceRecord;
import org.ballast.avro.PositionsRecord;
import org.ballast.avro.ProposalRecord;
import org.ballast.avro.PublishedFileRecord;
import org.ballast.avro.ReceiptRecord;
import org.ballast.avro.RejectedRecord;
import org.ballast.avro.SequencerStateRecord;
import org.ballast.avro.SettingsRecord;
import org.ballast.avro.SettlementRecord;
import org.ballast.avro.SimulationRequestRecord;
import org.ballast.avro.SimulationResultRecord;
import org.ballast.avro.SnapshotRecord;
import org.ballast.avro.SnapshotShareRecord;
import org.ballast.avro.StageStatusRecord;
import org.ballast.avro.StepFactsRecord;
import org.ballast.avro.SubjectRecord;
import org.ballast.avro.TsoOfferRecord;
import org.ballast.avro.UnitRecord;
import org.ballast.avro.UnitStateRecord;
import org.ballast.avro.UpdateRecord;
import org.ballast.model.admission.InputTopics;
import org.ballast.model.input.Input;

/** The catalogue. An auction needs all its orders in one place, so its topics have one partition. */
public final class Topics {
    public static final Topic<UnitRecord> UNITS = new Topic<>(InputTopics.UNITS, UnitRecord.class, true, FOREVER);
    public static final Topic<UpdateRecord> UNIT_PLANS =
            new Topic<>(InputTopics.UNIT_PLANS, UpdateRecord.class, true, FOREVER);
    public static final Topic<UpdateRecord> ZONE_UPDATES =
            new Topic<>(InputTopics.ZONE_UPDATES, UpdateRecord.class, false, FOREVER);
    public static final Topic<OutsideOrdersRecord> EXTERNAL_ORDERS =
            new Topic<>(InputTopics.EXTERNAL_ORDERS, OutsideOrdersRecord.class, false, FOREVER);

    public static final Topic<GridRecord> GRIDS = new Topic<>(InputTopics.GRIDS, GridRecord.class, false, FOREVER);

    public static final Topic<AnswerRecord> ANSWERS =
            new Topic<>(InputTopics.ANSWERS, AnswerRecord.class, false, FOREVER);
    public static final Topic<AnswerResultRecord> ANSWER_RESULTS =
            new Topic<>("answer-results", AnswerResultRecord.class, false, FOREVER);

    /** The parts of grids as they were admitted. */
    public static final Topic<GridRecord> ADMITTED_GRIDS =
            new Topic<>("admitted-grids", GridRecord.class, false, FOREVER);

    public static final Topic<LineFlowsRecord> LINE_FLOWS =
            new Topic<>("line-flows", LineFlowsRecord.class, false, FOREVER);
    public static final Topic<GridShareRecord> AUCTION_GRID =
            new Topic<>("auction-grid", GridShareRecord.class, false, DAY);
    public static final Topic<GridShareRecord> MECHANISM_GRID =
            new Topic<>("mechanism-grid", GridShareRecord.class, true, DAY);

    public static final Topic<JournalRecord> JOURNAL = new Topic<>("journal", JournalRecord.class, true, FOREVER);
    public static final Topic<SettingsRecord> SETTINGS = new Topic<>("settings", SettingsRecord.class, false, FOREVER);
    public static final Topic<RejectedRecord> REJECTED = new Topic<>("rejected", RejectedRecord.class, false, FOREVER);
    public static final Topic<NoticeRecord> NOTICES = new Topic<>("notices", NoticeRecord.class, false, FOREVER);
    public static final Topic<GateOutcomeRecord> GATES = new Topic<>("gates", GateOutcomeRecord.class, false, FOREVER);
    public static final Topic<OfferRecord> BSP_ORDERS = new Topic<>("bsp-orders", OfferRecord.class, false, FOREVER);
    public static final Topic<ImbalanceRecord> IMBALANCES =
            new Topic<>("imbalances", ImbalanceRecord.class, true, FOREVER);
    public static final Topic<TsoOfferRecord> TSO_ORDERS =
            new Topic<>("tso-orders", TsoOfferRecord.class, false, FOREVER);
    public static final Topic<AuctionRecord> CLEARING_RESULTS =
            new Topic<>("clearing-results", AuctionRecord.class, false, FOREVER);
    public static final Topic<OrderResultsRecord> ORDER_RESULTS =
            new Topic<>("order-results", OrderResultsRecord.class, false, FOREVER);
    public static final Topic<MechanismRecord> MECHANISM_RESULTS =
            new Topic<>("mechanism-results", MechanismRecord.class, false, FOREVER);
    public static final Topic<MarginsRecord> MARGINS = new Topic<>("margins", MarginsRecord.class, false, FOREVER);
    public static final Topic<ActivationRecord> ACTIVATIONS =
            new Topic<>("activations", ActivationRecord.class, false, FOREVER);
    public static final Topic<PositionsRecord> POSITIONS =
            new Topic<>("positions", PositionsRecord.class, true, FOREVER);
    public static final Topic<CutRecord> CUTS = new Topic<>("cuts", CutRecord.class, false, FOREVER);
    public static final Topic<SettlementRecord> SETTLEMENTS =
            new Topic<>("settlements", SettlementRecord.class, false, FOREVER);
    public static final Topic<BalanceRecord> BALANCES = new Topic<>("balances", BalanceRecord.class, false, FOREVER);
    public static final Topic<PortfolioImbalanceRecord> PORTFOLIO_IMBALANCES =
            new Topic<>("portfolio-imbalances", PortfolioImbalanceRecord.class, false, FOREVER);
    public static final Topic<StageStatusRecord> STAGE_STATUS =
            new Topic<>("stage-status", StageStatusRecord.class, false, HOUR);

    public static final Topic<UnitStateRecord> UNIT_STATES =
            new Topic<>("unit-states", UnitStateRecord.class, true, DAY);
    public static final Topic<AreaShareRecord> AREA_SHARES =
            new Topic<>("area-shares", AreaShareRecord.class, true, DAY);
    public static final Topic<SimulationRequestRecord> SIMULATION_REQUESTS =
            new Topic<>("simulation-requests", SimulationRequestRecord.class, true, DAY);
    public static final Topic<SimulationResultRecord> SIMULATION_RESULTS =
            new Topic<>("simulation-results", SimulationResultRecord.class, true, DAY);
    public static final Topic<ProposalRecord> PROPOSALS = new Topic<>("proposals", ProposalRecord.class, false, DAY);
    /** Nothing waits for settlement live, so these outlast any time for which it is down. */
    public static final Topic<StepFactsRecord> STEP_FACTS =
            new Topic<>("step-facts", StepFactsRecord.class, false, FOREVER);

    public static final Topic<SequencerStateRecord> SEQUENCER_STATE =
            new Topic<>("sequencer-state", SequencerStateRecord.class, false, LATEST_BY_KEY);
    public static final Topic<SubjectRecord> SUBJECTS =
            new Topic<>("subjects", SubjectRecord.class, false, LATEST_BY_KEY);
    public static final Topic<PublishedFileRecord> PUBLISHED_FILES =
            new Topic<>("published-files", PublishedFileRecord.class, false, LATEST_BY_KEY);

    public static final Topic<SnapshotRecord> SNAPSHOTS =
            new Topic<>("snapshots", SnapshotRecord.class, false, FOREVER);
    public static final Topic<SnapshotShareRecord> SNAPSHOT_INDEX =
            new Topic<>("snapshot-index", SnapshotShareRecord.class, false, FOREVER);

    public static final Topic<PlaceRecord> SOLVER_PLACES =
            new Topic<>("solver-places", PlaceRecord.class, false, LATEST_BY_KEY);

    public static final Topic<ReceiptRecord> RECEIPTS = new Topic<>("receipts", ReceiptRecord.class, false, DAY);

    /** In the order in which records with one arrival time are admitted. */
    public static final List<Topic<?>> INPUTS =
            List.of(GRIDS, UNITS, UNIT_PLANS, ZONE_UPDATES, EXTERNAL_ORDERS, ANSWERS);

    public static final List<Topic<?>> ALL = List.of(
            UNITS,
            UNIT_PLANS,
            ZONE_UPDATES,
            EXTERNAL_ORDERS,
            JOURNAL,
            SETTINGS,
            REJECTED,
            GATES,
            BSP_ORDERS,
            IMBALANCES,
            TSO_ORDERS,
            CLEARING_RESULTS,
            ORDER_RESULTS,
            MECHANISM_RESULTS,
            MARGINS,
            ACTIVATIONS,
            POSITIONS,
            STAGE_STATUS,
            UNIT_STATES,
            AREA_SHARES,
            SIMULATION_REQUESTS,
            SIMULATION_RESULTS,
            PROPOSALS,
            SEQUENCER_STATE,
            SUBJECTS,
            PUBLISHED_FILES,
            RECEIPTS,
            CUTS,
            SETTLEMENTS,
            BALANCES,
            PORTFOLIO_IMBALANCES,
            STEP_FACTS,
            GRIDS,
            ADMITTED_GRIDS,
            LINE_FLOWS,
            AUCTION_GRID,
            MECHANISM_GRID,
            NOTICES,
            SOLVER_PLACES,
            SNAPSHOTS,
            SNAPSHOT_INDEX,
            ANSWERS,
            ANSWER_RESULTS);

    private Topics() {}

    /** The topic that an input is sent on. */
    public static Topic<?> of(Input input) {
        String name = InputTopics.of(input);
        return INPUTS.stream()
                .filter(topic -> topic.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** The partition of a unit or an area: the one that Kafka's own producer picks for that key. */
    public static int partition(String key, int partitions) {
        return Utils.toPositive(Utils.murmur2(key.getBytes(StandardCharsets.UTF_8))) % partitions;
    }
}
