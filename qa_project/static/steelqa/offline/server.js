// The calls to the server.
import { language, recall, remember } from "./device.js";
import { changeLists } from "./store.js";

const PATIENCE_MS = { GET: 60_000, POST: 180_000 };

/** `status` is 0 where no whole answer of ours came: no signal, a cut line, or a Wi-Fi portal's page. */
export async function call(project, route, { body, token } = {}) {
  const method = body ? "POST" : "GET";
  try {
    const answer = await fetch(`/api/v1/projects/${project}/offline/${route}`, {
      method,
      body,
      headers: { "Accept-Language": language, ...(token && { "X-CSRFToken": token }) },
      redirect: "error",
      signal: AbortSignal.timeout(PATIENCE_MS[method]),
    });
    return { status: answer.status, data: answer.status === 500 ? {} : await answer.json() };
  } catch {
    return { status: 0, data: {} };
  }
}

export async function askSession(project) {
  const answer = await call(project, "session/");
  if (answer.status !== 200) return answer;
  remember("clock-behind", answer.data.now - Date.now());
  // Someone may have signed in and come straight to the cached page, which cannot name them.
  if (recall("user")) remember("user", answer.data.user);
  return answer;
}

/** Answers with the stored list as `list`, or with the server's refusal. */
export async function downloadList(user, project, query) {
  const session = await askSession(project);
  if (session.status !== 200) return session;
  const answer = await call(project, `work/?${query}`);
  if (answer.status !== 200) return answer;
  if (answer.data.user !== user) return { status: 401, data: {} };
  const list = { ...answer.data, query, id: JSON.stringify([user, project, query]) };
  await changeLists(user, { put: list });
  remember("list", list.id);
  return { ...answer, list };
}
