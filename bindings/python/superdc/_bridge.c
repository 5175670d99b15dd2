/* Links the package to libsuperdc, and turns its callbacks into calls of Python.
 * ctypes callbacks will not do: they lose an exception, such as KeyboardInterrupt, raised as one is entered. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <superdc.h>
#include <time.h>

/* The state of this thread, which let go of the interpreter's lock to call the library. */
static _Thread_local PyThreadState* caller;

/* If the interpreter is gone, this ends a daemon thread as Python would. PyGILState_Ensure would crash. */
static void take_lock(void) { PyEval_RestoreThread(caller); }

/* Steals `result`. If it is NULL, leaves the exception in callbacks.error and stops the library's call. */
static int32_t leave(PyObject* callbacks, PyObject* result) {
  const int32_t failed = result == NULL;
  if (failed) {
    PyObject *type, *value, *traceback;
    PyErr_Fetch(&type, &value, &traceback);
    PyErr_NormalizeException(&type, &value, &traceback);
    if (traceback != NULL) PyException_SetTraceback(value, traceback);
    if (PyObject_SetAttrString(callbacks, "error", value) != 0) PyErr_WriteUnraisable(callbacks);
    Py_XDECREF(type);
    Py_XDECREF(value);
    Py_XDECREF(traceback);
  }
  Py_XDECREF(result);
  PyEval_SaveThread();
  return failed;
}

static PyObject* address(const void* pointer) { return PyLong_FromVoidPtr((void*)pointer); }

SDC_API int32_t bridge_entries(void* user, int64_t nrows, const int64_t* rows, int64_t ncols, const int64_t* cols,
                               void* block, int64_t ldb) {
  take_lock();
  PyObject* result = PyObject_CallMethod(user, "on_entries", "LNLNNL", (long long)nrows, address(rows),
                                         (long long)ncols, address(cols), address(block), (long long)ldb);
  return leave(user, result);
}

SDC_API int32_t bridge_matvec(void* user, int64_t nrhs, const void* x, int64_t ldx, void* y, int64_t ldy) {
  take_lock();
  PyObject* result = PyObject_CallMethod(user, "on_matvec", "LNLNL", (long long)nrhs, address(x), (long long)ldx,
                                         address(y), (long long)ldy);
  return leave(user, result);
}

/* Taking the interpreter's lock from a busy thread costs milliseconds, so Ctrl-C is looked for only this often. */
static const double kSecondsBetweenSignalChecks = 0.05;

static double seconds_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The user pointer of on_progress, for one call into the library. */
typedef struct {
  PyObject* observer; /* a function of the stage and the fraction, or None */
  double last_signal_check;
  PyObject *error_type, *error, *traceback; /* what stopped the call */
} watch;

static int32_t on_progress(void* user, const char* stage, double fraction) {
  watch* self = user;
  if (self->observer == Py_None && seconds_now() < self->last_signal_check + kSecondsBetweenSignalChecks) return 0;
  take_lock();
  if (PyErr_CheckSignals() == 0 && self->observer != Py_None) {
    Py_XDECREF(PyObject_CallFunction(self->observer, "sd", stage, fraction));
  }
  const int32_t failed = PyErr_Occurred() != NULL;
  if (failed) PyErr_Fetch(&self->error_type, &self->error, &self->traceback);
  PyEval_SaveThread();
  self->last_signal_check = seconds_now();
  return failed;
}

/* Returns function(*arguments), run with on_progress as the thread's callback. In Python, a KeyboardInterrupt could
 * fall between setting that callback and restoring the one before. */
static PyObject* call_watched(PyObject* module, PyObject* given) {
  (void)module;
  PyObject *function, *arguments;
  watch self = {.last_signal_check = seconds_now()};
  if (!PyArg_ParseTuple(given, "OO!O", &function, &PyTuple_Type, &arguments, &self.observer)) return NULL;
  caller = PyThreadState_Get();
  sdc_progress_fn outer = NULL;
  void* outer_user = NULL;
  sdc_thread_get_progress(&outer, &outer_user);
  sdc_thread_set_progress(on_progress, &self);
  PyObject* result = PyObject_Call(function, arguments, NULL);
  sdc_thread_set_progress(outer, outer_user);
  if (self.error_type == NULL) return result;
  Py_XDECREF(result);
  PyErr_Restore(self.error_type, self.error, self.traceback);
  return NULL;
}

PyMODINIT_FUNC PyInit__bridge(void) {
  static PyMethodDef methods[] = {{"call_watched", call_watched, METH_VARARGS, NULL}, {NULL, NULL, 0, NULL}};
  static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "superdc._bridge", .m_methods = methods};
  PyObject* module = PyModule_Create(&definition);
  if (module != NULL && PyModule_AddStringConstant(module, "version", sdc_version()) != 0) Py_CLEAR(module);
  return module;
}
