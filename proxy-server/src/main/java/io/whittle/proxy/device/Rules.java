package io.whittle.proxy.device;

import io.whittle.config.Rule;
import io.whittle.proxy.message.Request;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Applies the configured rules to a request. */
final class Rules {
  /** What the rules that match say between them. */
  record Ruling(@Nullable String profile, Rule.@Nullable Action action) {
    static final Ruling NONE = new Ruling(null, null);
  }

  private final List<Rule> rules;
  private final boolean readUserAgent;

  Rules(List<Rule> rules) {
    this.rules = rules;
    this.readUserAgent = rules.stream().anyMatch(rule -> !rule.userAgents().isEmpty());
  }

  boolean readUserAgent() {
    return readUserAgent;
  }

  /** The first profile that a rule names, and the stronger action, wherever its rule stands. */
  Ruling judge(Request request, String userAgent) {
    Ruling ruling = Ruling.NONE;
    for (Rule rule : rules) {
      if (matches(rule, request, userAgent)) {
        boolean stronger = ruling.action == null || rule.action() == Rule.Action.BYPASS;
        ruling =
            new Ruling(
                ruling.profile == null ? rule.profile() : ruling.profile,
                stronger ? rule.action() : ruling.action);
      }
    }
    return ruling;
  }

  private static boolean matches(Rule rule, Request request, String userAgent) {
    return any(rule.hosts(), host -> host.matches(request.url().host()))
        && any(rule.clients(), network -> network.contains(request.client()))
        && any(rule.users(), user -> user.equals(request.user()))
        && any(rule.paths(), path -> path.matches(request.url().path()))
        && any(rule.userAgents(), part -> lower(userAgent).contains(lower(part)));
  }

  /** An empty list sets no condition. */
  private static <T> boolean any(List<T> conditions, Predicate<T> holds) {
    for (T condition : conditions) {
      if (holds.test(condition)) {
        return true;
      }
    }
    return conditions.isEmpty();
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
