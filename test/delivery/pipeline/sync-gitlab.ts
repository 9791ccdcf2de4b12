// A stand-in for the parts of GitLab's REST API that `pipeline sync` uses, written from the API's documentation.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

export const PERSONAL_TOKEN = "personal-token-of-the-test";
const DAY = 86_400_000;

const reply = (status, body, headers = {}) => ({ status, body, headers });
const refuse = (status, message) => reply(status, { message });

class StandIn {
  url = "";
  now = new Date("2030-01-01T12:00:00Z");
  projects = [];
  /** Every request so far, as "METHOD path". */
  requests = [];
  /** May answer in GitLab's place. `handle()` lets GitLab do the work; "drop" closes the connection. */
  intercept = (_request, handle) => handle();
  largestPage = 100;
  /** Before 16.2, GitLab ignores a variable's description. */
  keepsDescriptions = true;
  /** In days. */
  longestTokenLife = 365;
  lastId = 0;

  addProject(path) {
    const settings = { visibility: "public", ci_config_path: null };
    const project = {
      id: ++this.lastId,
      path,
      settings,
      variables: [],
      tokens: [],
      allowlist: [],
      files: {},
    };
    this.projects.push(project);
    return project;
  }

  addToken(project, fields) {
    const secret = `secret-${randomBytes(10).toString("hex")}`;
    const token = {
      id: ++this.lastId,
      revoked: false,
      created_at: this.now.toISOString(),
      ...fields,
      secret,
    };
    project.tokens.push(token);
    return token;
  }

  addVariable(project, fields) {
    const defaults = { masked: false, protected: false, raw: false, hidden: false, description: null };
    const variable = { ...defaults, variable_type: "env_var", environment_scope: "*", ...fields };
    project.variables.push(variable);
    return variable;
  }

  /** A token dies at 00:00 UTC on its date. */
  isAlive = (token) => !token.revoked && this.now < new Date(token.expires_at);

  passDays(days) {
    this.now = new Date(this.now.getTime() + days * DAY);
  }

  handle(request) {
    if (request.token !== PERSONAL_TOKEN) return refuse(401, "401 Unauthorized");
    const [api, version, projects, id, kind, ...rest] = request.url.pathname
      .split("/")
      .slice(1)
      .map(decodeURIComponent);
    if (`${api}/${version}/${projects}` !== "api/v4/projects") return refuse(404, "404 Not Found");
    const project = this.projects.find((each) => each.path === id || String(each.id) === id);
    if (!project) return refuse(404, "404 Project Not Found");
    if (!kind)
      return reply(200, {
        id: project.id,
        path_with_namespace: project.path,
        default_branch: "main",
        ...project.settings,
      });
    const known = ["variables", "access_tokens", "job_token_scope", "repository"].includes(kind);
    return (known && this[kind](project, request, ...rest)) || refuse(404, "404 Not Found");
  }

  page({ url }, all) {
    const size = Math.min(Number(url.searchParams.get("per_page") ?? 20), this.largestPage);
    const page = Number(url.searchParams.get("page") ?? 1);
    const next = new URL(url);
    next.searchParams.set("page", page + 1);
    const headers =
      page * size < all.length ? { link: `<${next}>; rel="next"`, "x-next-page": page + 1 } : {};
    return reply(200, all.slice((page - 1) * size, page * size), {
      "x-page": page,
      "x-per-page": size,
      ...headers,
    });
  }

  variables(project, request, key) {
    const { method, url, body } = request;
    const { filter, ...fields } = body;
    if (!this.keepsDescriptions) delete fields.description;
    const shown = (variable) => ({ ...variable, value: variable.hidden ? null : variable.value });
    if (method === "GET" && !key) return this.page(request, project.variables.map(shown));
    if (fields.masked && !/^\S{8,}$/.test(fields.value)) return refuse(400, { value: ["is invalid"] });
    if (fields.description?.length > 255) return refuse(400, { description: ["is too long"] });
    const find = (name, scope) =>
      project.variables.filter((each) => each.key === name && (!scope || each.environment_scope === scope));
    if (method === "POST") {
      if (!/^\w{1,255}$/.test(fields.key)) return refuse(400, { key: ["is invalid"] });
      if (find(fields.key, fields.environment_scope ?? "*").length)
        return refuse(400, { key: ["has already been taken"] });
      return reply(201, shown(this.addVariable(project, fields)));
    }
    const [variable, other] = find(
      key,
      filter?.environment_scope ?? url.searchParams.get("filter[environment_scope]"),
    );
    if (!variable) return refuse(404, "404 Variable Not Found");
    if (other) return refuse(409, "There are multiple variables with provided parameters.");
    if (method === "PUT") return reply(200, shown(Object.assign(variable, fields)));
    if (method !== "DELETE") return undefined;
    project.variables.splice(project.variables.indexOf(variable), 1);
    return reply(204);
  }

  access_tokens(project, request, id) {
    const { method, body } = request;
    const shown = (token) => ({ ...token, secret: undefined, active: this.isAlive(token) });
    if (method === "GET" && !id) return this.page(request, project.tokens.map(shown));
    if (method === "POST" && !id) {
      const latest = new Date(this.now.getTime() + this.longestTokenLife * DAY).toISOString().slice(0, 10);
      if (!(new Date(body.expires_at) > this.now)) return refuse(400, "expires_at is out of range");
      if (body.expires_at > latest)
        return refuse(400, `400 Bad request - Expiration date must be before ${latest}`);
      if (!body.name || !body.scopes?.length) return refuse(400, "name or scopes is missing");
      const token = this.addToken(project, { access_level: 40, ...body });
      return reply(201, { ...shown(token), token: token.secret });
    }
    const token = project.tokens.find((each) => String(each.id) === id);
    if (method !== "DELETE" || !token) return undefined;
    if (token.revoked) return refuse(400, "Token was already revoked");
    token.revoked = true;
    return reply(204);
  }

  job_token_scope({ id, allowlist }, request, kind, listed) {
    const { method, body } = request;
    if (kind !== "allowlist") return undefined;
    if (method === "GET")
      return this.page(
        request,
        [id, ...allowlist].map((each) => ({ id: each })),
      );
    if (method === "POST") {
      if ([id, ...allowlist].includes(body.target_project_id)) return refuse(400, "Already in the allowlist");
      allowlist.push(body.target_project_id);
      return reply(201, { source_project_id: id, target_project_id: body.target_project_id });
    }
    if (!allowlist.includes(Number(listed))) return refuse(400, "Not in the job token scope");
    allowlist.splice(allowlist.indexOf(Number(listed)), 1);
    return reply(204);
  }

  repository({ files }, { method, url, body }, kind, path) {
    if (kind !== "files") return undefined;
    if ((body.branch ?? url.searchParams.get("branch") ?? url.searchParams.get("ref")) !== "main")
      return refuse(404, "404 Commit Not Found");
    if (method === "GET")
      return path in files
        ? reply(200, {
            file_path: path,
            encoding: "base64",
            content: Buffer.from(files[path]).toString("base64"),
          })
        : refuse(404, "404 File Not Found");
    if (!(body.commit_message ?? url.searchParams.get("commit_message")))
      return refuse(400, "commit_message is missing");
    if (method === "POST") {
      if (path in files) return refuse(400, "A file with this name already exists");
      files[path] = body.content;
      return reply(201, { file_path: path, branch: "main" });
    }
    if (method !== "DELETE") return undefined;
    if (!(path in files)) return refuse(400, "A file with this name doesn't exist");
    Reflect.deleteProperty(files, path);
    return reply(204);
  }
}

/** Listens on loopback until the test ends. */
export async function startGitlab() {
  const gitlab = new StandIn();
  const server = createServer(async (incoming, response) => {
    const request = {
      method: incoming.method,
      url: new URL(incoming.url, gitlab.url),
      token: incoming.headers["private-token"],
      body: JSON.parse((await text(incoming)) || "{}"),
    };
    gitlab.requests.push(`${request.method} ${request.url.pathname}`);
    const answer = gitlab.intercept(request, () => gitlab.handle(request));
    if (answer === "drop") return void incoming.socket.destroy();
    const plain = typeof answer.body === "string";
    response.writeHead(answer.status, {
      "content-type": plain ? "text/plain" : "application/json",
      ...answer.headers,
    });
    response.end(plain ? answer.body : JSON.stringify(answer.body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  gitlab.url = `http://127.0.0.1:${server.address().port}`;
  return gitlab;
}
