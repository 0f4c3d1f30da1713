package io.whittle.proxy.admin;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The admin port's paths. Each has one method, and GET implies HEAD. */
final class Routes {
  interface Action {
    void run(Call call) throws IOException;
  }

  private record Route(List<String> methods, Action action) {}

  private final Map<String, Route> routes = new ConcurrentHashMap<>();

  void get(String path, Action action) {
    routes.put(path, new Route(List.of("GET", "HEAD"), action));
  }

  void post(String path, Action action) {
    routes.put(path, new Route(List.of("POST"), action));
  }

  void answer(Call call) throws IOException {
    Route route = routes.get(call.path());
    if (route == null) {
      throw new ApiError(404, "no such route");
    }
    if (!route.methods.contains(call.method())) {
      call.setHeader("Allow", String.join(", ", route.methods));
      throw new ApiError(405, "this route takes " + route.methods.get(0));
    }
    route.action.run(call);
  }
}
