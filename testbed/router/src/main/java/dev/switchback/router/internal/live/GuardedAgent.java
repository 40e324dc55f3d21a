package dev.switchback.router.internal.live;

import java.util.function.Consumer;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentTerminationException;

/** Reports a fault of an agent, and ends its thread in order. A runner's own error handler cannot end it. */
record GuardedAgent(Agent agent, Consumer<Throwable> faults) implements Agent {
    @Override
    public void onStart() {
        try {
            agent.onStart();
        } catch (Throwable fault) {
            throw end(fault);
        }
    }

    @Override
    public int doWork() {
        try {
            return agent.doWork();
        } catch (Throwable fault) {
            throw end(fault);
        }
    }

    @Override
    public void onClose() {
        agent.onClose();
    }

    @Override
    public String roleName() {
        return agent.roleName();
    }

    private AgentTerminationException end(Throwable fault) {
        faults.accept(fault);
        return new AgentTerminationException(fault);
    }
}
