/* Links the package to libsuperdc, and turns its callbacks into calls of Python.
 * ctypes callbacks will not do: they lose an exception, such as KeyboardInterrupt, raised as one is entered. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <math.h>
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

Py_EXPORTED_SYMBOL int32_t bridge_entries(void* user, int64_t nrows, const int64_t* rows, int64_t ncols,
                                          const int64_t* cols, void* block, int64_t ldb) {
  take_lock();
  PyObject* result = PyObject_CallMethod(user, "on_entries", "LNLNNL", (long long)nrows, address(rows),
                                         (long long)ncols, address(cols), address(block), (long long)ldb);
  return leave(user, result);
}

Py_EXPORTED_SYMBOL int32_t bridge_matvec(void* user, int64_t nrhs, const void* x, int64_t ldx, void* y, int64_t ldy) {
  take_lock();
  PyObject* result = PyObject_CallMethod(user, "on_matvec", "LNLNL", (long long)nrhs, address(x), (long long)ldx,
                                         address(y), (long long)ldy);
  return leave(user, result);
}

Py_EXPORTED_SYMBOL int32_t bridge_radial(void* user, int64_t count, const double* distances, double* values) {
  take_lock();
  return leave(user,
               PyObject_CallMethod(user, "on_radial", "LNN", (long long)count, address(distances), address(values)));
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

/* What NumPy's __array_struct__ points to. The buffer protocol is not in the stable ABI of Python 3.10. */
typedef struct {
  int two, ndim;
  char kind;
  int itemsize, flags;
  Py_intptr_t *shape, *strides;
  void* data;
} array_struct;

/* A converter for PyArg_ParseTuple, which sets only the kind and the data. None has neither. */
static int read_array(PyObject* array, void* out) {
  array_struct* read = out;
  *read = (array_struct){0};
  if (array == Py_None) return 1;
  PyObject* capsule = PyObject_GetAttrString(array, "__array_struct__");
  const array_struct* found = capsule == NULL ? NULL : PyCapsule_GetPointer(capsule, NULL);
  if (found != NULL) *read = (array_struct){.kind = found->kind, .data = found->data};
  Py_XDECREF(capsule);
  return found != NULL;
}

/* sdc_eig_stack on contiguous arrays of doubles. Through ctypes the call would take longer than a small solve. */
static PyObject* eig_stack(PyObject* module, PyObject* given) {
  (void)module;
  int uplo = 0;
  long long n = 0, count = 0;
  array_struct a, w, v;
  if (!PyArg_ParseTuple(given, "CLLO&O&O&", &uplo, &n, &count, read_array, &a, read_array, &w, read_array, &v)) {
    return NULL;
  }
  PyThreadState* state = PyEval_SaveThread();
  const sdc_status status = sdc_eig_stack(a.kind == 'c' ? SDC_C128 : SDC_F64, (char)uplo, n, count, a.data, n, n * n,
                                          NULL, w.data, v.data, n, n * n);
  PyEval_RestoreThread(state);
  return PyLong_FromLong(status);
}

static double larger(double x, double y) { return x > y ? x : y; }

/* w ascends. */
static int has_small_values(const double* w, long long n, double ratio) {
  const double limit = larger(-w[0], w[n - 1]) / ratio;
  int has_small = 0;
  for (long long i = 0; i < n; ++i) has_small |= fabs(w[i]) < limit;
  return has_small;
}

/* Whether the corner of the triangle shows that a is no band, and its diagonal that it is not graded by `ratio`. */
static int is_full_and_even(const double* a, long long n, int parts, int uplo, double ratio) {
  double largest = 0, least_diagonal = HUGE_VAL;
  for (long long i = 0; i < n * n * parts; ++i) largest = larger(fabs(a[i]), largest);
  for (long long i = 0; i < n; ++i) least_diagonal = -larger(-fabs(a[i * (n + 1) * parts]), -least_diagonal);
  return a[(n - 1) * (uplo == 'U' ? n : 1) * parts] != 0 && least_diagonal > parts * (largest / ratio);
}

/* After eig_stack: the numbers of the matrices that have an eigenvalue under their norm over `ratio`. Unless the solve
 * left a warning, two kinds are left out that have no more digits to give: the full and even, and those of order 2. */
static PyObject* with_small_values(PyObject* module, PyObject* given) {
  (void)module;
  int uplo = 0;
  long long n = 0, count = 0;
  array_struct a, w;
  double ratio = 0;
  if (!PyArg_ParseTuple(given, "CLLO&O&d", &uplo, &n, &count, read_array, &a, read_array, &w, &ratio)) return NULL;
  const int parts = a.kind == 'c' ? 2 : 1;
  const int is_warned = sdc_last_warning()[0] != '\0';
  PyObject* found = PyList_New(0);
  for (long long k = 0; found != NULL && k < count; ++k) {
    if (!has_small_values((const double*)w.data + k * n, n, ratio)) continue;
    const double* matrix = (const double*)a.data + k * n * n * parts;
    if (!is_warned && (n == 2 || is_full_and_even(matrix, n, parts, uplo, ratio))) continue;
    PyObject* number = PyLong_FromLongLong(k);
    if (number == NULL || PyList_Append(found, number) != 0) Py_CLEAR(found);
    Py_XDECREF(number);
  }
  return found;
}

PyMODINIT_FUNC PyInit__bridge(void) {
  static PyMethodDef methods[] = {{"call_watched", call_watched, METH_VARARGS, NULL},
                                  {"eig_stack", eig_stack, METH_VARARGS, NULL},
                                  {"with_small_values", with_small_values, METH_VARARGS, NULL},
                                  {NULL, NULL, 0, NULL}};
  static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "superdc._bridge", .m_methods = methods};
  PyObject* module = PyModule_Create(&definition);
  if (module != NULL && PyModule_AddStringConstant(module, "version", sdc_version()) != 0) Py_CLEAR(module);
  return module;
}
