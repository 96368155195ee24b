import { useQuery, useSuspenseQuery } from "@tanstack/react-query";
import { api, call, queryClient, SESSION_KEY } from "./client";
import type { Session } from "./types";

const sessionQuery = { queryKey: SESSION_KEY, queryFn: () => call(api.GET("/api/v1/session/")), staleTime: 30_000 };

/** Who is signed in, their teams, and the server's settings. */
export const useSession = (): Session => useSuspenseQuery(sessionQuery).data;

/** With `newUser`, whatever an earlier user of this tab had open is forgotten. */
export function refreshSession({ newUser = false } = {}) {
  if (newUser) queryClient.removeQueries({ predicate: ({ queryKey }) => queryKey[0] !== SESSION_KEY[0] });
  return queryClient.invalidateQueries({ queryKey: SESSION_KEY });
}

/** The API's JSON schemas by name, from which `SchemaForm` takes its fields and their help. */
export function useDefinitions() {
  return useQuery({
    queryKey: ["definitions"],
    queryFn: async () => {
      const response = await fetch("/api/v1/schema/?format=json");
      const schema = await call(Promise.resolve({ response, data: response.ok && (await response.json()) }));
      return schema.components.schemas as import("../ui/jsonSchema").Definitions;
    },
    staleTime: Number.POSITIVE_INFINITY,
    gcTime: Number.POSITIVE_INFINITY,
  });
}
