package io.whittle.proxy.admin;

import io.whittle.proxy.pages.Assets;
import java.util.List;

/** The dashboard's files, which hold no data of their own: the page reads the API. */
final class Dashboard {
  private static final List<String> SCRIPTS =
      List.of("dashboard.js", "api.js", "view.js", "status.js", "requests.js", "resource.js");

  private Dashboard() {}

  static void addTo(Routes routes) {
    add(routes, "/", "text/html", Assets.text(Dashboard.class, "index.html"));
    add(routes, "/dashboard.css", "text/css", Assets.text(Dashboard.class, "dashboard.css"));
    add(routes, "/base.css", "text/css", Assets.text(Assets.class, "base.css"));
    add(routes, "/icon.svg", "image/svg+xml", Assets.text(Assets.class, "icon.svg"));
    for (String script : SCRIPTS) {
      add(routes, "/" + script, "text/javascript", Assets.text(Dashboard.class, script));
    }
  }

  private static void add(Routes routes, String path, String type, String text) {
    routes.get(path, call -> call.send(200, type + "; charset=utf-8", text));
  }
}
