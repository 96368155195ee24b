import { keepPreviousData, QueryClient, useQuery } from "@tanstack/react-query";
import createClient, { type FetchResponse, type MaybeOptionalInit } from "openapi-fetch";
import type { paths } from "./schema";

/** A refusal by the server, or with `status` 0 no answer at all. */
export class ApiError extends Error {
  readonly status: number;
  readonly body: { detail?: string; key?: string; choices?: unknown[]; [key: string]: unknown };

  constructor(status: number, body: unknown) {
    const known = (body && typeof body === "object" ? body : {}) as ApiError["body"];
    const unexplained = status ? `The server failed (HTTP ${status}). Try again.` : "The server cannot be reached.";
    super(typeof known.detail === "string" ? known.detail : unexplained);
    this.status = status;
    this.body = known;
  }
}

const isRefusal = (error: unknown) => error instanceof ApiError && error.status >= 400 && error.status < 500;

export const queryClient = new QueryClient({
  defaultOptions: {
    // The server may well be on this machine, so the browser's idea of being offline says nothing.
    queries: { networkMode: "always", retry: (failures, error) => failures < 2 && !isRefusal(error) },
    mutations: { networkMode: "always" },
  },
});

export const SESSION_KEY = ["session"];

export const api = createClient<paths>({ baseUrl: globalThis.location?.origin });

api.use({
  onRequest({ request }) {
    request.headers.set("X-CSRFToken", document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? "");
  },
  onResponse({ response }) {
    if (response.status === 401) void queryClient.invalidateQueries({ queryKey: SESSION_KEY });
  },
  onError: ({ error }) => (error instanceof TypeError ? new ApiError(0, null) : undefined),
});

/** The body of a successful answer. Any other throws an `ApiError`: `await call(api.GET(…))`. */
export async function call<T>(request: Promise<{ data?: T; error?: unknown; response: Response }>): Promise<T> {
  const { data, error, response } = await request;
  if (!response.ok) throw new ApiError(response.status, error);
  return data as T;
}

/** Fetches again whatever `useGet` shows, or only the routes that `pathFilter` accepts. */
export const refresh = (pathFilter: (path: string) => boolean = () => true) =>
  queryClient.invalidateQueries({ queryKey: ["live"], predicate: ({ queryKey }) => pathFilter(String(queryKey[1])) });

/** `call` for a request that changes something: it resolves once the page shows the change. */
export async function write<T>(request: Parameters<typeof call<T>>[0]): Promise<T> {
  try {
    return await call(request);
  } finally {
    await refresh();
  }
}

/** The request options that send `fields` as multipart form data. */
export function multipart(fields: Record<string, Blob | string | number | null | undefined>) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) {
    if (value != null) form.set(name, value instanceof Blob ? value : String(value));
  }
  return { body: form as never };
}

type GetPath = { [P in keyof paths]: paths[P] extends { get: object } ? P : never }[keyof paths];
type Params<P extends GetPath> = Partial<paths[P]["get"]["parameters"]>;
type Answer<P extends GetPath> = NonNullable<
  FetchResponse<paths[P]["get"], MaybeOptionalInit<paths[P], "get">, "application/json">["data"]
>;

const get = <P extends GetPath>(path: P, params: Params<P>) =>
  call(api.GET(path, { params } as never) as never) as Promise<Answer<P>>;

/** Stored data, fetched again after every `write` and whenever a teammate changes the open project. */
export const liveQuery = <P extends GetPath>(path: P, params: Params<P> = {}) => ({
  queryKey: ["live", path, params],
  queryFn: () => get(path, params),
});

export function useGet<P extends GetPath>(path: P, params: Params<P> = {}, { enabled = true } = {}) {
  return useQuery({ ...liveQuery(path, params), enabled });
}

/** Something computed, fetched again only when `inputs` differ (such as a scenario's fingerprint). */
export function useComputed<P extends GetPath>(path: P, params: Params<P>, inputs: unknown, { enabled = true } = {}) {
  return useQuery({
    queryKey: ["computed", path, params, inputs],
    queryFn: () => get(path, params),
    enabled,
    staleTime: Number.POSITIVE_INFINITY,
    gcTime: 60_000,
    placeholderData: keepPreviousData,
  });
}
