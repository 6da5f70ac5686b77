package org.ballast.dashboard.door;

import io.javalin.config.RoutesConfig;
import org.ballast.dashboard.follow.Follower;
import org.ballast.dashboard.follow.Followers;
import org.ballast.dashboard.owner.Registrar;
import org.ballast.dashboard.web.EventStreams;

/** The routes under {@code /api/v1}. */
public final class Door implements AutoCloseable {
    static final String PATH = "/api/v1/";

    private final Follower follower;
    private final Registrar registrar;
    private final PostWriter writer;
    private final EventStreams streams;

    public Door(Followers followers, Registrar registrar) {
        this.follower = followers.own();
        this.registrar = registrar;
        this.writer = new PostWriter(follower.history().cluster());
        this.streams = new EventStreams(followers::isClosed);
    }

    public void serve(RoutesConfig routes) {
        new Posts(follower, registrar, writer).serve(routes);
        new Feeds(follower.history().cluster(), registrar, streams).serve(routes);
    }

    @Override
    public void close() {
        writer.close();
    }
}
