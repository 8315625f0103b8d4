;;; driver.el --- What the tests do in Emacs, as a user would  -*- lexical-binding: t -*-

(require 'cl-lib)

;; Starting Python on a busy machine can take longer than Eglot waits.
(setq eglot-sync-connect t eglot-connect-timeout 90 jsonrpc-default-request-timeout 90
      eglot-confirm-server-initiated-edits nil)

(defmacro until (condition)
  `(let ((deadline (+ (float-time) 90)) result)
     (while (not (setq result ,condition))
       (when (> (float-time) deadline)
         (error "Never true: %S\n%s" ',condition (buffer-string)))
       (accept-process-output nil 0.02))
     result))

(defun visit (file)
  (switch-to-buffer (find-file-noselect file))
  ;; Batch mode has no command loop to run this hook.
  (run-hooks 'post-command-hook)
  (until (eglot-managed-p))
  (flymake-start))

(defun go-to (text)
  (goto-char (point-min))
  (search-forward text)
  (goto-char (match-beginning 0)))

(defun marked ()
  "The text under each diagnostic.  Batch mode is never idle, so this sends the edits too."
  (eglot--signal-textDocument/didChange)
  (flymake-start)
  (mapcar (lambda (diagnostic)
            (buffer-substring-no-properties (flymake-diagnostic-beg diagnostic)
                                            (flymake-diagnostic-end diagnostic)))
          (flymake-diagnostics)))

(defun choose (title)
  (let ((last-nonmenu-event ?x)
        (completing-read-function
         (lambda (_prompt items &rest _)
           (or (cl-find title (mapcar #'car items) :test #'string-match-p)
               (error "No %s in %S" title (mapcar #'car items))))))
    (eglot--signal-textDocument/didChange)
    (eglot-code-actions (point) nil nil t)))

(defun told (text)
  (until (with-current-buffer "*Messages*" (string-match-p (regexp-quote text) (buffer-string)))))

(defun type-keys (text)
  "Each goes through the keymaps and their hooks, and a line break is the Enter key."
  (execute-kbd-macro (subst-char-in-string ?\n ?\r text)))
