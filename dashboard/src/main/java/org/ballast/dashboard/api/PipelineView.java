package org.ballast.dashboard.api;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.ballast.dashboard.follow.Follower;
import org.ballast.dashboard.follow.Heartbeats;
import org.ballast.dashboard.follow.History;
import org.ballast.model.decision.Notice;
import org.ballast.model.decision.Rejection;
import org.ballast.model.gate.GateOutcome;
import org.ballast.model.name.Labels;
import org.ballast.schemas.stage.StageStatus;

/**
 * The stages of a namespace, the time that its latest decisions took, and the input that it refused.
 *
 * @param rejected how many records were refused in all; {@code rejections} holds the latest
 */
record PipelineView(
        List<Heartbeats.Instance> instances,
        Reader dashboard,
        List<Timing> timings,
        long rejected,
        Table.Page<Rejection> rejections,
        Table.Page<Notice> notices) {
    static final Table<Notice> NOTICES = new Table<Notice>(10)
            .column("time", Notice::time)
            .facet("kind", notice -> Labels.of(notice.kind()))
            .facet("subject", Notice::subject);
    private static final int TIMINGS = 200;
    static final Table<Rejection> REJECTIONS = new Table<Rejection>()
            .column("arrival", Rejection::arrival)
            .facet("topic", Rejection::topic)
            .text("key", Rejection::key)
            .text("reason", Rejection::reason);

    /** The dashboard's own reading of this namespace. */
    record Reader(StageStatus.State state, String detail, long processed, long lag) {}

    static PipelineView of(Follower follower, Query query) {
        History history = follower.history();
        StageStatus own = follower.status();
        List<Timing> timings = history.frames().all().stream()
                .flatMap(frame -> Stream.ofNullable(frame.decision()))
                .filter(outcome -> outcome.status() != GateOutcome.Status.MISSED)
                .map(Timing::of)
                .toList();
        return new PipelineView(
                history.heartbeats().instances(Instant.now()),
                new Reader(own.state(), own.detail(), own.processed(), own.lag()),
                timings.subList(Math.max(0, timings.size() - TIMINGS), timings.size()),
                history.rejected(),
                REJECTIONS.page(history.rejections(), query),
                NOTICES.page(history.notices(), query.table("notices")));
    }
}
