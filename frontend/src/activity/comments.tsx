import { Check, MapPin, Pencil, RotateCcw, Trash2 } from "lucide-react";
import { useState } from "react";
import { api, type Comment, useGet, useSession, write } from "../api";
import { useWorkspace } from "../app";
import { type LatLng, OnMap, useMap } from "../map";
import { Badge, Empty, Failed, Field, Form, FormDialog, format, IconButton, Loading, toastError } from "../ui";
import "./activity.css";

const COMMENT = "/api/v1/comments/{comment_id}/";

export const useComments = () =>
  useGet("/api/v1/scenarios/{scenario_id}/comments/", { path: { scenario_id: useWorkspace().scenario.id } });

export const placeOf = ({ lat, lon }: Comment): LatLng | undefined =>
  lat === null || lon === null ? undefined : { lat, lng: lon };

/** Pins are numbered in the order that they were made. */
export const pinsOf = (comments: readonly Comment[]) => comments.filter(placeOf).sort((a, b) => a.id - b.id);

function Text({ value, onChange }: { value: string; onChange: (text: string) => void }) {
  return (
    <Field label="Comment" hideLabel>
      {(control) => (
        <textarea
          {...control}
          required
          rows={3}
          placeholder="Write to your team"
          value={value}
          onChange={(event) => onChange(event.target.value)}
        />
      )}
    </Field>
  );
}

export function NewComment({ at, onDone }: { at?: LatLng; onDone?: () => void }) {
  const params = { path: { scenario_id: useWorkspace().scenario.id } };
  const [text, setText] = useState("");

  async function post() {
    await write(
      api.POST("/api/v1/scenarios/{scenario_id}/comments/", { params, body: { text, lon: at?.lng, lat: at?.lat } }),
    );
    setText("");
    onDone?.();
  }

  return (
    <Form action={at ? "Pin comment" : "Post comment"} onSubmit={post} onCancel={onDone}>
      <Text value={text} onChange={setText} />
    </Form>
  );
}

function ShowOnMap({ place }: { place: LatLng }) {
  const map = useMap();
  return <IconButton icon={MapPin} label="Show on the map" onClick={() => map.panTo(place)} />;
}

function CommentItem({ comment, pin }: { comment: Comment; pin: number }) {
  const { isEditor, project } = useWorkspace();
  const mine = useSession().user?.username === comment.user;
  const [draft, setDraft] = useState<string>();
  const [deleting, setDeleting] = useState(false);
  const params = { path: { comment_id: comment.id } };
  const change = (changes: { text?: string; resolved?: boolean }) =>
    write(api.PATCH(COMMENT, { params, body: { ...changes, version: comment.version } }));
  const place = placeOf(comment);
  return (
    <li className="comment">
      <div className="row spread">
        {pin > 0 && <span className="pin">{pin}</span>}
        <span className="grow truncate">
          <strong>{comment.user}</strong> <span className="help">{format.when(comment.created)}</span>
        </span>
        <span className="comment-actions">
          {place && !comment.resolved && (
            <OnMap>
              <ShowOnMap place={place} />
            </OnMap>
          )}
          {(mine || isEditor) && (
            <IconButton
              icon={comment.resolved ? RotateCcw : Check}
              label={comment.resolved ? "Reopen" : "Mark as resolved"}
              onClick={() => change({ resolved: !comment.resolved }).catch(toastError)}
            />
          )}
          {mine && <IconButton icon={Pencil} label="Edit comment" onClick={() => setDraft(comment.text)} />}
          {(mine || project.role === "owner") && (
            <IconButton icon={Trash2} label="Delete comment" onClick={() => setDeleting(true)} />
          )}
        </span>
      </div>
      {draft === undefined ? (
        <p className={comment.resolved ? "muted" : undefined}>
          {comment.text} {comment.resolved && <Badge tone="good">Resolved</Badge>}
        </p>
      ) : (
        <Form
          action="Save"
          onCancel={() => setDraft(undefined)}
          onSubmit={() => change({ text: draft }).then(() => setDraft(undefined))}
        >
          <Text value={draft} onChange={setDraft} />
        </Form>
      )}
      {deleting && (
        <FormDialog
          title="Delete this comment?"
          action="Delete"
          danger
          onClose={() => setDeleting(false)}
          onSubmit={() => write(api.DELETE(COMMENT, { params }))}
        >
          <p>It cannot be brought back. To keep it, mark it as resolved instead.</p>
        </FormDialog>
      )}
    </li>
  );
}

export function Comments() {
  const { data: comments, error, refetch } = useComments();
  if (!comments) return error ? <Failed error={error} retry={refetch} /> : <Loading />;
  const pins = pinsOf(comments);
  return (
    <>
      <NewComment />
      {!comments.length && (
        <Empty title="No comments on this scenario">
          Write one above, or pin one to a place with the map's comment tool.
        </Empty>
      )}
      <ul className="list" aria-label="Comments">
        {comments
          .toSorted((a, b) => Number(a.resolved) - Number(b.resolved) || b.id - a.id)
          .map((comment) => (
            <CommentItem key={comment.id} comment={comment} pin={pins.indexOf(comment) + 1} />
          ))}
      </ul>
    </>
  );
}
